// Advice names the project's own package manager: `npm install` fails in a project of pnpm's.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { isWorkspaceRoot, manifestIn } from "./members.js";
import { findUp } from "./packages.js";

const MANAGERS = {
  pnpm: { add: "pnpm add", exec: "pnpm exec", signs: ["pnpm-lock.yaml", "pnpm-workspace.yaml"] },
  yarn: { add: "yarn add", exec: "yarn", signs: ["yarn.lock"] },
  bun: { add: "bun add", exec: "bunx", signs: ["bun.lock", "bun.lockb"] },
  npm: { add: "npm install", exec: "npx", signs: ["package-lock.json", "npm-shrinkwrap.json"] },
};

type Manager = keyof typeof MANAGERS;

/** The nearest folder that names one, or has its lock file, decides. */
export function managerOf(folder: string): Manager {
  const names = Object.keys(MANAGERS) as Manager[];
  const { packageManager } = manifestIn(folder);
  const found =
    names.find((name) => typeof packageManager === "string" && packageManager.startsWith(`${name}@`)) ??
    names.find((name) => MANAGERS[name].signs.some((sign) => existsSync(join(folder, sign))));
  return found ?? (dirname(folder) === folder ? "npm" : managerOf(dirname(folder)));
}

/** pnpm and Yarn 1 add nothing at a workspace's root unless they are told to. */
function rootFlagOf(manager: Manager, folder: string): string {
  const home = dirname(findUp(folder, "package.json") ?? join(folder, "package.json"));
  if (!isWorkspaceRoot(home)) return "";
  const isModernYarn =
    existsSync(join(home, ".yarnrc.yml")) || /^yarn@(?!1\.)/.test(String(manifestIn(home).packageManager));
  return manager === "pnpm" ? " -w" : manager === "yarn" && !isModernYarn ? " -W" : "";
}

/** `words` are as in `-D typescript@6`. */
export function addCommand(folder: string, words: string): string {
  const manager = managerOf(folder);
  return `${MANAGERS[manager].add}${rootFlagOf(manager, folder)} ${words}`;
}

export function execCommand(folder: string, words: string): string {
  return `${MANAGERS[managerOf(folder)].exec} ${words}`;
}
