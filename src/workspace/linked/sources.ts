// The source that a declaration file was built from.

import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { isDeclarationPath } from "../../analysis/compiler/paths.js";
import { isRecord } from "../../analysis/findings/options.js";
import type { Engine } from "../engines/engine.js";
import { CannotRun } from "../errors.js";
import { toFileName } from "../paths.js";
import { isFile, projectConfigs, type Config, type ReadFile } from "../tsconfig/read.js";
import { readTextFile } from "../tsconfig/text.js";
import type { Link, Package } from "./links.js";

export interface Origin {
  readonly source: string;
  /** The package's tsconfig that has the source, which says what its imports mean. */
  readonly configPath: string | undefined;
}

const BUILT = /(?:\.d\.[cm]?ts|\.[cm]?jsx?)$/;
const ENDINGS = [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"];
const USUAL_ROOTS = ["src", "source", "lib", "."];

const isSource = (path: string): boolean => /\.[cm]?tsx?$/.test(path) && !isDeclarationPath(path) && isFile(path);

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** A map with several sources is of a bundle, and does not say which is the entry. */
function fromMap({ realPath }: Link): string[] {
  const map: unknown = isFile(`${realPath}.map`) ? parse(readTextFile(`${realPath}.map`).text) : undefined;
  const sources = isRecord(map) ? textsIn(map.sources) : [];
  const [root = ""] = isRecord(map) ? textsIn(map.sourceRoot) : [];
  return sources.length === 1 ? sources.map((source) => posix.join(posix.dirname(realPath), root, source)) : [];
}

/** The other targets of the same entry point, as under a `source` or `development` condition. */
function fromManifest({ realPath, package: { folder, manifest } }: Link): string[] {
  const { exports, source, types, typings, main, module } = manifest;
  const hasSubpaths = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  const entries = [...(hasSubpaths ? Object.values(exports) : [exports]), [source, types, typings, main, module]];
  return entries
    .map((entry) => textsIn(entry).map((target) => posix.join(folder, target)))
    .filter((targets) => targets.some((target) => target.replace(BUILT, "") === realPath.replace(BUILT, "")))
    .flat();
}

/** `dist/types/a/b.d.ts` may be from `src/types/a/b.ts`, then `src/a/b.ts`, and so on. */
function fromLayout({ realPath, package: { folder } }: Link, roots: readonly string[]): string[] {
  const parts = posix.relative(folder, realPath).replace(BUILT, "").split("/");
  return parts
    .map((_, index) => parts.slice(index).join("/"))
    .flatMap((rest) => roots.flatMap((root) => ENDINGS.map((ending) => posix.join(root, rest) + ending)));
}

/** What cannot be read lends no options. Any import that then fails is reported. */
function unlessBroken<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof CannotRun) return [];
    throw error;
  }
}

function configsOf({ folder }: Package, engine: Engine, read: ReadFile): Config[] {
  const others = readdirSync(folder).filter((name) => /^tsconfig\..+\.json$/.test(name));
  return ["tsconfig.json", ...others.sort()]
    .map((name) => posix.join(folder, name))
    .filter(isFile)
    .flatMap((path) => unlessBroken(() => projectConfigs(engine.parser, path, read)));
}

export function originOf(link: Link, engine: Engine, read: ReadFile): Origin | undefined {
  const configs = configsOf(link.package, engine, read);
  const roots = [
    ...configs
      .flatMap(({ path, json }) => textsIn(engine.parser.interpret(path, json).options.rootDir))
      .map(toFileName),
    ...USUAL_ROOTS.map((name) => posix.join(link.package.folder, name)),
  ];
  const source = [...fromMap(link), ...fromManifest(link), ...fromLayout(link, roots)].find(isSource);
  if (!source) return undefined;
  const owner = configs.find((config) => unlessBroken(() => [...engine.rootsOf(config)]).includes(source));
  return { source, configPath: owner?.path };
}

/** A text for the declaration file that passes on what the source exports. */
export function forwardingText({ fileName }: Link, { source }: Origin, builtText: string): string {
  const from = JSON.stringify(`./${posix.relative(posix.dirname(fileName), source)}`);
  if (/^export = /m.test(builtText)) return `import source = require(${from});\nexport = source;\n`;
  const hasDefault = /\bexport\s+default\b|[{,\s]default\s*[,}]/.test(builtText);
  return `export * from ${from};\n${hasDefault ? `export { default } from ${from};\n` : ""}`;
}
