// The set-ups of docs/setup.md, in short.

import { addCommand } from "../../workspace/package-manager.js";
import type { Gap } from "./role.js";
import type { Step } from "./scripts.js";
import type { Toolchain } from "./toolchain.js";

export function installPatch({ folder, typescript }: Toolchain): string {
  return addCommand(folder, `-D ts-patch@${typescript?.major === 5 ? 3 : 4}`);
}

export function noPatchOn7({ typescript }: Toolchain): string {
  return `ts-patch cannot run on TypeScript ${typescript?.version ?? "7"}, where tspc crashes.`;
}

/** A line of package.json. A script may hold a key, so what is assigned or looks like one is left out. */
export function scriptLine(script: string, text: string): string {
  const safe = text.replace(/(?<==)(?:"[^"]*"|'[^']*'|[^\s&|;)])+|[\w+-]{20,}/g, "...");
  return `  ${JSON.stringify(script)}: ${JSON.stringify(safe)}`;
}

/** For a tool that no plugin can get into. */
export function checkFirst({ manifest }: Toolchain, script: string, cause: string, replacement?: string): Gap {
  const text = replacement ?? manifest.scripts.get(script);
  const isSimple = !/[;|]|(?<![&>])&(?!&)/.test(text ?? "");
  const command = text ? `secretally check && ${isSimple ? text : `(${text})`}` : "secretally check";
  return {
    cause,
    remedy: [
      "Run the checks first, in package.json:",
      scriptLine(script, command),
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
