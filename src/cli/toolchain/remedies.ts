// The set-ups of docs/setup.md, in short.

import { LEFT_OUT, withoutCredentials } from "../../scan/commands.js";
import { addCommand } from "../../workspace/package-manager.js";
import { checkAlone, withCheck } from "./check-first.js";
import type { Gap } from "./role.js";
import type { Step } from "./scripts.js";
import type { Toolchain } from "./toolchain.js";

export function installPatch({ folder, typescript }: Toolchain): string {
  return addCommand(folder, `-D ts-patch@${typescript?.major === 5 ? 3 : 4}`);
}

export function noPatchOn7({ typescript }: Toolchain): string {
  return `ts-patch cannot run on TypeScript ${typescript?.version ?? "7"}, where tspc crashes.`;
}

/** A line of package.json. A script may hold a key, which is left out, and then a second line says so. */
export function scriptLines(script: string, text: string): string[] {
  const safe = withoutCredentials(text);
  const note =
    safe === text ? [] : [`Keep your own text where this has "${LEFT_OUT}". It may be a key, so it is not shown.`];
  return [`  ${JSON.stringify(script)}: ${JSON.stringify(safe)}`, ...note];
}

/** A script's text. Where there is none yet, that of the step which was presumed. */
function textOf(
  { manifest }: Toolchain,
  { script, tool, args = [] }: Partial<Step> & Pick<Step, "script">,
): string | undefined {
  const isComplete = !!tool && (args.length > 0 || !["tsx", "bun"].includes(tool));
  return manifest.scripts.get(script) ?? (isComplete ? [tool, ...args].join(" ") : undefined);
}

/** For a tool that no plugin can get into. Of `step`, only the script need be known. */
export function checkFirst(
  toolchain: Toolchain,
  step: Partial<Step> & Pick<Step, "script">,
  cause: string,
  text = textOf(toolchain, step),
): Gap {
  const command = text ? withCheck(toolchain, step.script, text, step.tool) : checkAlone(toolchain);
  return {
    cause,
    remedy: [
      "Run the checks in package.json:",
      ...scriptLines(step.script, command),
      "Nothing fills in limits there, so write them as values: Secret.new(value, 2).",
    ],
    onlyChecks: true,
    section: "tsx-bun-and-nodes-type-stripping",
  };
}

export type Bundler = "vite" | "rollup" | "esbuild" | "webpack";

export function addPlugin(bundler: Bundler, file: string, cause: string, key = "plugins"): Gap {
  const isCommonJs = file.endsWith(".cjs") || (bundler === "webpack" && file.endsWith(".js"));
  const specifier = `"secretally/${bundler}"`;
  return {
    cause,
    remedy: [
      `Add the plugin in ${file}:`,
      isCommonJs ? `  const secretally = require(${specifier});` : `  import secretally from ${specifier};`,
      `  ${key}: [secretally()]`,
    ],
    section: bundler === "vite" ? "vite-and-vitest" : bundler,
  };
}

/** The script's text with one tool in the place of another. */
export function replaced({ manifest }: Toolchain, { script, tool }: Step, other: string): string | undefined {
  return manifest.scripts
    .get(script)
    ?.split(/(?<=^|[\s&|;("'/])|(?=[\s&|;)"'])/)
    .map((word) => (word === tool ? other : word))
    .join("");
}
