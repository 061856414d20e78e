import { existsSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { getNodeValue } from "jsonc-parser";
import { isRecord } from "../../analysis/findings/options.js";
import { CannotRun } from "../errors.js";
import { findUp } from "../packages.js";
import { toFileName } from "../paths.js";
import { NO_FILES, type ConfigParser, type Json } from "./parser.js";
import { readTextFile, type TextFile } from "./text.js";
import { pluginsIn, syntaxErrorsIn, treeOf } from "./tree.js";

export interface Config extends TextFile {
  readonly path: string;
  readonly json: Json;
  /** What it extends, in the order written. */
  readonly bases: readonly Config[];
  /** The paths of the tsconfigs that it references directly. */
  readonly references: readonly string[];
}

export type ReadFile = (path: string) => TextFile;

export function displayPath(path: string): string {
  return relative(process.cwd(), path).replaceAll("\\", "/");
}

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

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

function jsonOf(parser: ConfigParser, path: string, text: string): Json {
  const { json, error } = parser.toJson(path, text);
  const tree = error && treeOf(text);
  if (!isRecord(json) || (tree && tree.type !== "object"))
    throw new CannotRun(`${displayPath(path)} must hold a JSON object.`);
  if (!error) return json;
  // Where both parsers stop at one place, the words are those that do not depend on the compiler's version.
  const { offset, message } = syntaxErrorsIn(text).find((other) => other.offset === error.offset) ?? error;
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  throw new CannotRun(`${displayPath(path)} is not valid JSON: ${message.replace(/\.$/, "")} on line ${line}.`);
}

function referencesIn(parser: ConfigParser, path: string, { references }: Json): string[] {
  if (references === undefined || references === null) return [];
  if (!Array.isArray(references) || !references.every((entry) => isRecord(entry) && typeof entry.path === "string"))
    throw new CannotRun(`"references" in ${displayPath(path)} must be a list such as [{ "path": "../lib" }].`);
  const { projectReferences = [] } = parser.interpret(path, { ...NO_FILES, references });
  return projectReferences.map((target) => toFileName(configAt(target.path)));
}

export function readConfig(
  parser: ConfigParser,
  path: string,
  read: ReadFile = readTextFile,
  children: readonly string[] = [],
): Config {
  if (children.includes(path)) throw new CannotRun(`${displayPath(path)} extends itself.`);
  const file = read(path);
  const json = jsonOf(parser, path, file.text);
  const names = [json.extends].flat().filter((name) => typeof name === "string");
  const bases = names.map((name) => {
    const base = parser.findBase(path, name);
    if (base && isFile(base)) return readConfig(parser, toFileName(base), read, [...children, path]);
    throw new CannotRun(`${displayPath(path)} extends "${name}", which cannot be found.`);
  });
  // References are not inherited.
  return { ...file, path, json, bases, references: children.length ? [] : referencesIn(parser, path, json) };
}

/** A config and all that it extends. Of those that have a setting, the first one counts. */
export function lineageOf(config: Config): Config[] {
  return [config, ...config.bases.toReversed().flatMap(lineageOf)];
}

/** The `plugins` option that applies. TypeScript 7 keeps only the names in it, so it is taken from the files. */
export function effectivePlugins(config: Config): unknown {
  for (const { json, text } of lineageOf(config)) {
    if (isRecord(json.compilerOptions) && "plugins" in json.compilerOptions) return json.compilerOptions.plugins;
    const earlier = pluginsIn(treeOf(text));
    if (earlier) return getNodeValue(earlier);
  }
  return undefined;
}

/** Whether a config only lists references. It may inherit the files that it does not name itself. */
function isSolution(config: Config): boolean {
  const lists = ["files", "include"].flatMap((key) => {
    const list = lineageOf(config).find(({ json }) => Array.isArray(json[key]))?.json[key];
    return Array.isArray(list) ? [list] : [];
  });
  return config.references.length > 0 && lists.length > 0 && lists.every((list) => !list.length);
}

/** A config and all that it references, less those that only list references. */
export function projectConfigs(parser: ConfigParser, rootPath: string, read?: ReadFile): Config[] {
  const paths = new Set([toFileName(rootPath)]);
  const configs: Config[] = [];
  for (const path of paths) {
    const config = readConfig(parser, path, read);
    for (const target of config.references) paths.add(target);
    if (!isSolution(config)) configs.push(config);
  }
  return configs;
}
