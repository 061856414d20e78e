// Which of a bundler's modules are the user's code.

import { existsSync } from "node:fs";
import { dirname, extname, isAbsolute } from "node:path";
import { isInstalled } from "../../analysis/compiler/paths.js";
import { toFileName } from "../../workspace/paths.js";
import { isFile } from "../../workspace/tsconfig/read.js";

const SCRIPT = /\.[cm]?[jt]sx?$/;
const JAVASCRIPT = /\.([cm]?)jsx?$/;
/** The ids of scripts, and of the files that have scripts in them. */
export const CODE_ID = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx|html)(?:$|[?#])/;
/** With these, the module is not the file's code but its text, its address, or a stub that starts it. */
const ASSET_QUERIES = ["raw", "url", "worker", "sharedworker"];
/** This package's own build, which is not under `node_modules` where the package is linked. */
const OWN_FOLDER = `${toFileName(dirname(dirname(__dirname)))}/`;

export interface Module {
  readonly path: string;
  /** Whether it is a file that TypeScript can read, rather than a component or a plugin's invention. */
  readonly isScript: boolean;
}

export function isJavaScript(path: string): boolean {
  return JAVASCRIPT.test(path);
}

/** What a compiler wrote has lost the types that the checks go by. Its source is checked where it is built. */
function isCompiled(path: string): boolean {
  return isJavaScript(path) && [path.replace(JAVASCRIPT, ".d.$1ts"), `${path}.map`].some(existsSync);
}

/** Parts a path from its query or fragment. A folder's name may have their marks too. */
function splitId(id: string): [path: string, suffix: string] {
  const marks = Array.from(id.matchAll(/[?#]/g), ({ index }) => index);
  if (!marks.length) return [id, ""];
  const end = [id.length, ...marks].find((index) => isFile(id.slice(0, index))) ?? marks[0];
  return [id.slice(0, end), id.slice(end)];
}

/** The module that a bundler's id stands for, unless it is none of our business. */
export function moduleOf(id: string): Module | undefined {
  const [name, suffix] = splitId(id);
  const parameters = new URLSearchParams(suffix);
  if (!CODE_ID.test(extname(name)) || ASSET_QUERIES.some((key) => parameters.has(key))) return undefined;
  if (!isAbsolute(name)) return { path: name.replace("\0", ""), isScript: false };
  const path = toFileName(name);
  if (isInstalled(path) || path.startsWith(OWN_FOLDER) || isCompiled(path)) return undefined;
  return { path, isScript: SCRIPT.test(path) && isFile(path) };
}
