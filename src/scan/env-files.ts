import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import * as util from "node:util";
import type { Environment } from "../node/environment.js";
import { CannotRun } from "../workspace/errors.js";
import { displayPath, isFile } from "../workspace/tsconfig/read.js";
import { readTextFile } from "../workspace/tsconfig/text.js";

/** Variables, and the folder from which a `_FILE` among them may start. */
export interface Settings {
  readonly env: Environment;
  readonly folder: string;
}

const REFERENCE = /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$([A-Za-z_]\w*)/g;
const MAX_NESTING = 8;

/** As dotenv-expand does for Next.js and Vite. */
function expand(text: string, env: Environment, depth = 0): string {
  if (depth > MAX_NESTING) return text;
  return text.replace(REFERENCE, (_, braced?: string, fallback?: string, bare?: string) => {
    const name = braced ?? bare;
    return name === undefined
      ? "$"
      : expand((Object.hasOwn(env, name) && env[name]) || (fallback ?? ""), env, depth + 1);
  });
}

/** Node 20's parser takes the blanks, comments and stray lines before a name for a part of it. */
function withPlainNames(env: Record<string, string>): Record<string, string> {
  const entries = Object.entries(env).map(([key, text]) => [
    /^\s*(?:export\s+)?([\w.-]+)\s*$/.exec(key.split("\n").at(-1) ?? "")?.[1],
    text,
  ]);
  return Object.fromEntries(entries.filter(([name]) => name !== undefined)) as Record<string, string>;
}

function parse(path: string): Record<string, string> {
  const { parseEnv } = util as Partial<typeof util>;
  if (!parseEnv) throw new CannotRun(`Reading ${displayPath(path)} needs Node 20.12 or later.`);
  try {
    // After `NAME= `, that of Node 24 takes the next line for the value.
    const text = readTextFile(path)
      .text.replace(/\r\n?/g, "\n")
      .replace(/=[ \t]+$/gm, "=");
    return withPlainNames(parseEnv(text) as Record<string, string>);
  } catch (error) {
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    throw new CannotRun(`The env file ${displayPath(path)} cannot be read (${code}).`);
  }
}

/** Loaders differ in whether they expand `$NAME`, so each file gives its variables both ways. */
export function readEnvFiles(paths: readonly string[]): Settings[] {
  const files = paths.map((path) => ({ folder: dirname(path), env: parse(path) }));
  const known = Object.assign({}, ...files.map(({ env }) => env), process.env) as Environment;
  return files.flatMap(({ folder, env }) => {
    const entries = Object.entries(env);
    // Such a text is a template, which source code may well have too.
    const plain = entries.filter(([, text]) => !/\$\{\w+(?::?-[^}]*)?\}/.test(text));
    const expanded = entries.map(([name, text]) => [name, expand(text, { ...known, ...env, [name]: "" })] as const);
    return [plain, expanded].map((list) => ({ folder, env: Object.fromEntries(list) }));
  });
}

/** The `.env` files that a build may have read, less those that hold placeholders. */
export function envFilesIn(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^\.env(?:\.|$)/.test(name) && !/example|sample|template/i.test(name))
    .map((name) => join(folder, name))
    .filter(isFile);
}
