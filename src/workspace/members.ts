// The packages of a workspace, as pnpm, npm, Yarn and Bun list them.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { isRecord } from "../analysis/findings/options.js";
import { isFile } from "./tsconfig/read.js";
import { readTextFile } from "./tsconfig/text.js";

const textIn = (path: string): string => (isFile(path) ? readTextFile(path).text : "");

/** Empty where there is none, or it is broken, which the package manager reports. */
export function manifestIn(folder: string): Record<string, unknown> {
  const json: unknown = parse(textIn(join(folder, "package.json")));
  return isRecord(json) ? json : {};
}

/** The one list that is needed, in YAML's block or flow style. */
function pnpmPatterns(folder: string): string[] {
  const text = textIn(join(folder, "pnpm-workspace.yaml")).replace(/(?:^|\s)#.*/g, "");
  const [, flow, block] = /^["']?packages["']?:\s*?(?:\[([^\]]*)\]|((?:\s+-.*)+))/m.exec(text) ?? [];
  const items = flow?.split(",") ?? block?.split(/(?:^|\n)\s*-/) ?? [];
  return items.map((item) => item.trim().replace(/^(["'])(.*)\1$/, "$2")).filter(Boolean);
}

function patternsOf(folder: string): string[] {
  const { workspaces } = manifestIn(folder);
  const listed: unknown = isRecord(workspaces) ? workspaces.packages : workspaces;
  return [...pnpmPatterns(folder), ...(Array.isArray(listed) ? listed.filter((item) => typeof item === "string") : [])];
}

export function isWorkspaceRoot(folder: string): boolean {
  return patternsOf(folder).length > 0;
}

function foldersMatching(folder: string, [part, ...rest]: readonly string[]): string[] {
  if (part === undefined) return [folder];
  if (part === "" || part === ".") return foldersMatching(folder, rest);
  const children = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "node_modules")
    .map(({ name }) => name)
    .filter((name) => name === part || !name.startsWith("."));
  if (part === "**")
    return [
      ...foldersMatching(folder, rest),
      ...children.flatMap((name) => foldersMatching(join(folder, name), [part, ...rest])),
    ];
  const pattern = new RegExp(`^${part.replace(/\W/g, (mark) => (mark === "*" ? ".*" : `\\${mark}`))}$`);
  return children.filter((name) => pattern.test(name)).flatMap((name) => foldersMatching(join(folder, name), rest));
}

/** Their folders, without the root's. */
export function membersOf(root: string): string[] {
  const members = new Set<string>();
  for (const pattern of patternsOf(root)) {
    const folders = foldersMatching(root, pattern.replace(/^!/, "").split("/"));
    for (const folder of folders) members[pattern.startsWith("!") ? "delete" : "add"](folder);
  }
  return [...members].filter((folder) => folder !== root && isFile(join(folder, "package.json"))).sort();
}
