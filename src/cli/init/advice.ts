// The set-up that fits a project's tools.

import { join } from "node:path";
import { addCommand } from "../../workspace/package-manager.js";
import { findInstalled } from "../../workspace/packages.js";
import { isFile } from "../../workspace/tsconfig/read.js";
import { checkFirst, installPatch } from "../toolchain/remedies.js";
import type { Gap } from "../toolchain/role.js";
import { buildScriptOf, mainGapOf, runsIn, runsOf, type Run } from "../toolchain/roles.js";
import { EXTENSIONS } from "../toolchain/settings.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import { notesOnSix } from "../toolchain/typescript-6.js";

/** Where no script names the tool, a config or a dependency of that name does. */
const USUAL_COMMANDS = [
  "nest build",
  "next build",
  "astro build",
  "nuxt build",
  "vite build",
  "webpack",
  "rollup -c",
  "tsup",
  "esbuild",
  "vitest",
  "jest",
  "tsx",
  "bun",
];
const OTHER_SIGNS: Readonly<Record<string, readonly string[]>> = {
  nest: ["nest-cli.json"],
  bun: ["bun.lock", "bun.lockb"],
};

function likelyRuns(toolchain: Toolchain): Run[] {
  const { folder } = toolchain.manifest;
  const isUsed = (tool: string): boolean =>
    toolchain.dependsOn(tool) ||
    [...EXTENSIONS.map((extension) => `${tool}.config.${extension}`), ...(OTHER_SIGNS[tool] ?? [])].some((name) =>
      isFile(join(folder, name)),
    );
  const commands = USUAL_COMMANDS.map((command) => command.split(" "));
  const hasReferences = toolchain.projectsOf().some(({ path }) => path !== toolchain.configPath);
  const [tool = "", ...args] =
    commands.find(([name = ""]) => isUsed(name)) ?? (hasReferences ? ["tsc", "-b"] : ["tsc"]);
  return runsOf(toolchain, [{ tool, args, folder, script: "build", isGate: true }]);
}

function gapOf(toolchain: Toolchain, script: string, runs: readonly Run[]): Gap | undefined {
  const isChecked = runs.some(({ checks }) => checks);
  const gap = mainGapOf(
    isChecked ? runs.filter(({ checks, fills, gap }) => checks ?? (fills === false && !gap?.onlyChecks)) : runs,
  );
  return isChecked ? gap : (gap ?? checkFirst(toolchain, { script }, ""));
}

export function adviceFor(toolchain: Toolchain): string[] {
  const script = buildScriptOf(toolchain);
  const tests = script === "test" ? [] : runsIn(toolchain, "test");
  const runs = script ? runsIn(toolchain, script) : likelyRuns(toolchain);
  const gaps = [gapOf(toolchain, script ?? "build", runs), tests.length ? gapOf(toolchain, "test", tests) : undefined];
  const blocks = gaps.flatMap((gap) =>
    gap ? [...gap.remedy, `See node_modules/secretally/docs/setup.md#${gap.section}`].join("\n") : [],
  );
  const lacksPatch =
    [...runs, ...tests].some(({ checks }) => checks?.needsPatch) && !findInstalled(toolchain.folder, "ts-patch");
  return [
    ...(findInstalled(toolchain.folder, "secretally")
      ? []
      : [`Run \`${addCommand(toolchain.folder, "secretally")}\`.`]),
    ...(toolchain.typescript ? [] : [`Run \`${addCommand(toolchain.folder, "-D typescript@6")}\`.`]),
    ...notesOnSix(toolchain.folder),
    ...(lacksPatch ? [`Run \`${installPatch(toolchain)}\`.`] : []),
    ...new Set(blocks),
    ...(toolchain.isNative
      ? [
          "For errors as you type, have your editor start `secretally lsp --stdio`.\nSee node_modules/secretally/docs/editors.md",
        ]
      : []),
  ];
}
