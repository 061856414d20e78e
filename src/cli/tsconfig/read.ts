// Reads tsconfig files without a compiler: `init` and `doctor` must work where none is usable, and TypeScript 7
// drops `plugins`.

import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { isRecord } from "../../analysis/findings/options.js";
import { CannotRun } from "../../workspace/errors.js";
import { findUp } from "../packages.js";
import { readTextFile, type TextFile } from "./text.js";

export interface Config extends TextFile {
  readonly path: string;
  /** Missing where the file is empty. */
  readonly tree: Node | undefined;
  readonly json: Record<string, unknown>;
}

export function displayPath(path: string): string {
  return relative(process.cwd(), path).replaceAll("\\", "/");
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function configAt(path: string): string {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, "tsconfig.json") : path;
  if (!isFile(file)) throw new CannotRun(`There is no tsconfig at ${displayPath(file)}.`);
  return file;
}

export function findConfig(given: string | undefined): string {
  const path = given === undefined ? findUp(process.cwd(), "tsconfig.json") : resolve(given);
  if (!path)
    throw new CannotRun(
      "There is no tsconfig.json here or above. Make one with `npx tsc --init`, or name one with -p.",
    );
  return configAt(path);
}

export function parseJsonFile(path: string): Config {
  const file = readTextFile(path);
  const errors: ParseError[] = [];
  const tree = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const line = file.text.slice(0, error.offset).split(/\r\n?|\n/).length;
    throw new CannotRun(`${displayPath(path)} is not valid JSON: ${printParseErrorCode(error.error)} on line ${line}.`);
  }
  const json: unknown = tree ? getNodeValue(tree) : {};
  if (!isRecord(json)) throw new CannotRun(`${displayPath(path)} must hold a JSON object.`);
  return { ...file, path, tree, json };
}

function resolveExtended({ path }: Config, name: string): string {
  const isPath = /^\.\.?(?:[\\/]|$)/.test(name) || isAbsolute(name);
  const home = isPath ? resolve(dirname(path), name) : findUp(dirname(path), join("node_modules", name));
  const direct = (home ? [home, `${home}.json`, join(home, "tsconfig.json")] : []).find(isFile);
  try {
    return direct ?? createRequire(path).resolve(name);
  } catch {
    throw new CannotRun(`${displayPath(path)} extends "${name}", which cannot be found.`);
  }
}

/** The `plugins` option that applies, through `extends`. A list replaces an inherited one; they are not merged. */
export function effectivePlugins(config: Config, children: readonly string[] = []): unknown {
  if (children.includes(config.path)) throw new CannotRun(`${displayPath(config.path)} extends itself.`);
  const { compilerOptions, extends: bases } = config.json;
  if (isRecord(compilerOptions) && "plugins" in compilerOptions) return compilerOptions.plugins;
  return [bases]
    .flat()
    .filter((base) => typeof base === "string")
    .map((base) => effectivePlugins(parseJsonFile(resolveExtended(config, base)), [...children, config.path]))
    .findLast((plugins) => plugins !== undefined);
}

/** A config and all that it references, less those that only list references. */
export function projectConfigs(rootPath: string): Config[] {
  const paths = new Set([rootPath]);
  const configs: Config[] = [];
  for (const path of paths) {
    const config = parseJsonFile(path);
    const { references, files, include } = config.json;
    const targets = (Array.isArray(references) ? references : []).filter(isRecord);
    for (const target of targets) paths.add(configAt(resolve(dirname(path), String(target.path))));
    const isNothing = (list: unknown): boolean => !Array.isArray(list) || !list.length;
    const isSolution = targets.length > 0 && (files ?? include) !== undefined && isNothing(files) && isNothing(include);
    if (!isSolution) configs.push(config);
  }
  return configs;
}
