// Follows a package's script through the other scripts and the launchers that it calls, down to the tools.

import { basename, dirname, resolve } from "node:path";
import { isRecord } from "../../analysis/findings/options.js";
import { CannotRun } from "../../workspace/errors.js";
import { findUp } from "../../workspace/packages.js";
import { displayPath } from "../../workspace/tsconfig/read.js";
import { readTextFile } from "../../workspace/tsconfig/text.js";
import { parseScript } from "./shell.js";

export interface Manifest {
  readonly folder: string;
  readonly json: Record<string, unknown>;
  readonly scripts: ReadonlyMap<string, string>;
}

/** One run of a tool. */
export interface Step {
  readonly tool: string;
  readonly args: readonly string[];
  readonly folder: string;
  /** The script that has the command. */
  readonly script: string;
  /** Whether its failure fails the script that was started. */
  readonly isGate: boolean;
}

type Place = Omit<Step, "tool" | "args"> & { readonly callers: readonly string[] };

const MANAGERS = ["npm", "pnpm", "yarn", "bun"];
const TASK_RUNNERS = ["turbo", "nx", "lerna", "moon", "lage", "workspace", "workspaces"];
const LAUNCHERS = ["npx", "pnpx", "bunx", "cross-env", "env", "time", "exec", "dotenv", "dotenvx", "corepack"];
const LAUNCHER_OPTIONS_WITH_VALUE = ["-p", "--package", "-e"];
/** With these, a package manager runs the scripts of other packages. */
const ELSEWHERE = /^(?:-[wrCF]|-ws|--(?:workspaces?|recursive|filter|prefix|dir|cwd)(?:=.*)?)$/;

export function readManifest(folder: string): Manifest {
  const path = findUp(folder, "package.json");
  let json: unknown;
  try {
    json = path && JSON.parse(readTextFile(path).text);
  } catch (error) {
    // The parser's message would quote the file.
    throw error instanceof SyntaxError ? new CannotRun(`${displayPath(path ?? "")} is not valid JSON.`) : error;
  }
  const manifest = isRecord(json) ? json : {};
  const scripts = Object.entries(isRecord(manifest.scripts) ? manifest.scripts : {});
  return {
    folder: path ? dirname(path) : folder,
    json: manifest,
    scripts: new Map(scripts.filter((entry): entry is [string, string] => typeof entry[1] === "string")),
  };
}

const isOption = (word: string): boolean => word.startsWith("-");

function runScript(place: Place, name: string, extra: readonly string[] = [], hasHooks = true): Step[] {
  const { folder, scripts } = readManifest(place.folder);
  return (scripts.has(name) ? (hasHooks ? [`pre${name}`, name, `post${name}`] : [name]) : []).flatMap((script) => {
    const [text, id] = [scripts.get(script), `${folder} ${script}`];
    if (text === undefined || place.callers.includes(id)) return [];
    const inner = { folder, script, isGate: place.isGate, callers: [...place.callers, id] };
    return runText(inner, text, script === name ? extra : []);
  });
}

function runText(place: Place, text: string, extra: readonly string[] = []): Step[] {
  let { folder } = place;
  return parseScript(text).flatMap(({ words, isGate }, index, { length }) => {
    if (words[0] === "cd") folder = resolve(folder, words[1] ?? ".");
    return runWords({ ...place, folder, isGate: isGate && place.isGate }, [
      ...words,
      ...(index + 1 < length ? [] : extra),
    ]);
  });
}

/** `*` stands for one part of a name such as `build:js`, and `**` for several. */
function runMatching(place: Place, task: string): Step[] {
  const [pattern = "", ...extra] = task.split(" ").filter((word) => word !== "--");
  const source = pattern.replace(/\*\*|[^\w]/g, (text) => ({ "**": ".*", "*": "[^:]*" })[text] ?? `\\${text}`);
  const names = [...readManifest(place.folder).scripts.keys()].filter((name) => new RegExp(`^${source}$`).test(name));
  return names.flatMap((name) => runScript(place, name, extra));
}

function runManager(place: Place, manager: string, args: readonly string[]): Step[] | undefined {
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const after = (word: string): string[] => args.slice(args.indexOf(word) + 1).filter((other) => other !== "--");
  const [first = "", second = ""] = own.filter((word) => !isOption(word));
  const isRun = first === "run" || first === "run-script";
  const name = isRun ? second : first;
  if (["exec", "x", "dlx"].includes(first)) return runWords(place, ["npx", ...after(first)]);
  if ((manager === "npm" ? own : own.slice(0, own.indexOf(name))).some((word) => ELSEWHERE.test(word))) return [];
  const isBuiltIn =
    !isRun &&
    (manager === "npm" ? !["start", "test"].includes(name) : manager === "bun" && ["build", "test"].includes(name));
  if (!isBuiltIn && readManifest(place.folder).scripts.has(name))
    return runScript(place, name, manager === "npm" ? args.slice(own.length + 1) : after(name));
  if (manager === "bun" && (isBuiltIn || name.includes("."))) return undefined;
  return manager === "npm" ? [] : runWords(place, [name, ...after(name)]);
}

function runWords(place: Place, words: readonly string[]): Step[] {
  const [program, ...args] = words;
  if (!program) return [];
  if (/^\w+=/.test(program)) return runWords(place, args);
  const tool = basename(program.replaceAll("\\", "/")).replace(/@[\w.^~-]+$|\.(?:cmd|exe|[cm]?js)$/, "");
  const operands = args.filter((word) => !isOption(word));
  const [operand = ""] = operands;
  if (LAUNCHERS.includes(tool)) {
    const isTool = (word: string, index: number): boolean =>
      !isOption(word) && !LAUNCHER_OPTIONS_WITH_VALUE.includes(args[index - 1] ?? "");
    const start = tool.startsWith("dotenv") && args.includes("--") ? args.indexOf("--") + 1 : args.findIndex(isTool);
    return start < 0 ? [] : runWords(place, args.slice(start));
  }
  if (["sh", "bash"].includes(tool) && args[0] === "-c") return runText(place, operand);
  if (["run-s", "run-p", "npm-run-all"].includes(tool)) return operands.flatMap((task) => runMatching(place, task));
  if (tool === "concurrently") {
    const inner = { ...place, isGate: place.isGate && !args.some((word) => /^(?:-s$|--success)/.test(word)) };
    return operands.flatMap((task) =>
      /^(?:npm|pnpm|yarn|bun):/.test(task)
        ? runMatching(inner, task.slice(task.indexOf(":") + 1))
        : runText(inner, task),
    );
  }
  if (tool === "node" && args[0] === "--run") return runScript(place, operand, [], false);
  if (tool === "node" && operand.includes("node_modules/")) {
    const name = operand.includes("node_modules/secretally/") ? "secretally" : operand;
    return runWords(place, [name, ...args.slice(args.indexOf(operand) + 1)]);
  }
  const { folder, script, isGate } = place;
  return (
    (MANAGERS.includes(tool) ? runManager(place, tool, args) : undefined) ?? [{ tool, args, folder, script, isGate }]
  );
}

/** The tools that `npm run <script>` runs, in order. */
export function stepsOf({ folder }: Manifest, script: string): Step[] {
  return runScript({ folder, script, isGate: true, callers: [] }, script);
}

/** The tools that a part of a script runs. */
export function stepsOfText(folder: string, script: string, text: string): Step[] {
  return runText({ folder, script, isGate: true, callers: [] }, text);
}

/** Whether a command's steps are those of other packages. A package manager's run of them gives none. */
export function isDelegating(steps: readonly Step[]): boolean {
  return steps.every(({ tool }) => TASK_RUNNERS.includes(tool));
}

export function hasOption({ args }: Step, ...names: string[]): boolean {
  return args.some((word, index) => names.includes(word.split("=")[0] ?? "") && args[index + 1] !== "false");
}

export function optionOf({ args }: Step, ...names: string[]): string | undefined {
  const index = args.findLastIndex((word) => names.includes(word.split("=")[0] ?? ""));
  const value = index < 0 ? undefined : (/=(.*)/.exec(args[index] ?? "")?.[1] ?? args[index + 1]);
  return value === undefined || isOption(value) ? undefined : value;
}
