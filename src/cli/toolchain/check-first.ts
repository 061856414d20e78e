// Where `secretally check` goes in a script, so that the script works on a fresh clone: after what generates source or
// types, and before what builds.

import { join, relative, resolve } from "node:path";
import { findInstalled, findUp } from "../../workspace/packages.js";
import { toFileName } from "../../workspace/paths.js";
import { isDelegating, stepsOf, stepsOfText, type Step } from "./scripts.js";
import { chainOf, parseScript } from "./shell.js";
import type { Toolchain } from "./toolchain.js";

/** The frameworks whose types a command must first write, as they are not committed. */
const TYPE_COMMANDS = new Map([
  ["next", "typegen"],
  ["react-router", "typegen"],
  ["astro", "sync"],
  ["nuxt", "prepare"],
  ["nuxi", "prepare"],
]);

const quote = (word: string): string => (/^[\w./@:-]+$/.test(word) ? word : JSON.stringify(word));

function checkCommand({ configPath }: Toolchain, folder: string): string {
  const isNearest = toFileName(findUp(folder, "tsconfig.json") ?? join(folder, "tsconfig.json")) === configPath;
  return `secretally check${isNearest ? "" : ` -p ${quote(relative(folder, configPath).replaceAll("\\", "/"))}`}`;
}

function folderAfter(folder: string, commands: readonly string[]): string {
  const moves = commands
    .filter((command) => command.startsWith("cd "))
    .map((command) => parseScript(command)[0]?.words[1] ?? ".");
  return resolve(folder, ...moves);
}

/** It keeps what stands before the tool, such as variables that the framework's config needs. */
function typeCommand({ tool, args: [, place] }: Step, command: string): string {
  const before = new RegExp(`^[^(]*?(?=(?:^|(?<=\\s))${tool}\\s)`).exec(command)?.[0] ?? "";
  return [before + tool, TYPE_COMMANDS.get(tool), ...(place && !place.startsWith("-") ? [quote(place)] : [])].join(" ");
}

/** Next.js has had `typegen` since 15.5. Before, only a build wrote its types. */
function lacksTypeCommand({ tool, folder }: Step): boolean {
  const next = tool === "next" ? findInstalled(folder, "next") : undefined;
  return !!next && next.major * 100 + next.minor < 1505;
}

/** `tool` is the one that builds, if that is known. Otherwise the last command is taken to. */
export function withCheck(toolchain: Toolchain, script: string, text: string, tool: string | undefined): string {
  const { manifest } = toolchain;
  const commands = chainOf(text) ?? [`(${text})`];
  const steps = commands.map((command, index) =>
    stepsOfText(folderAfter(manifest.folder, commands.slice(0, index)), script, command),
  );
  const isTyping = (step: Step): boolean =>
    TYPE_COMMANDS.has(step.tool) && TYPE_COMMANDS.get(step.tool) === step.args[0];
  const builds = (step: Step): boolean => (tool ? step.tool === tool : TYPE_COMMANDS.has(step.tool)) && !isTyping(step);
  const found = steps.findIndex((some) => some.some(builds));
  const at = found < 0 ? commands.length - 1 : found;
  const earlier = [...stepsOf(manifest, `pre${script}`), ...steps.slice(0, at).flat()];
  const framework = earlier.some(isTyping)
    ? undefined
    : steps
        .slice(at)
        .flat()
        .find((step) => TYPE_COMMANDS.has(step.tool));
  // Other packages' declarations, too, are there only after their build.
  const goesAfter = framework ? lacksTypeCommand(framework) : isDelegating(steps[at] ?? []);
  const before = commands.slice(0, goesAfter ? at + 1 : at);
  return [
    ...before,
    ...(framework && !goesAfter ? [typeCommand(framework, commands[at] ?? "")] : []),
    checkCommand(toolchain, folderAfter(manifest.folder, before)),
    ...commands.slice(before.length),
  ].join(" && ");
}

export function checkAlone(toolchain: Toolchain): string {
  return checkCommand(toolchain, toolchain.manifest.folder);
}
