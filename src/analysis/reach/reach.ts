// Finds the files that can see the library's types, by following names along imports. It asks for no type,
// and may only err toward seeing too much. Every other file is skipped.

import type { Node, SourceFile } from "../compiler/compiler.js";
import { memoized, perProgram, type Context } from "../program/context.js";
import { libraryModuleNamed } from "../program/library.js";
import { is, isAccess, isAssignment } from "../syntax/syntax.js";
import { EVERY_NAME, outlineOf, type Outline } from "./outline.js";

export const SECRETS = 1;
export const ARITHMETIC = 2;
export const REIFIED = 4;
/** A set of the three flags above. */
export type Topics = number;
const EVERY_TOPIC = SECRETS | ARITHMETIC | REIFIED;

const TOPICS_OF_MODULE: Readonly<Record<string, Topics>> = {
  secret: SECRETS | REIFIED,
  "rt-secret": SECRETS | REIFIED,
  declassify: SECRETS,
  node: SECRETS,
  operators: ARITHMETIC,
  spellings: ARITHMETIC,
};

/** The topics of each top-level name of a file. */
type Names = Map<string, Topics>;

interface Reach {
  readonly names: Map<string, Names>;
  /** The topics of each module specifier that a file uses. */
  readonly specifiers: Map<string, Names>;
  global: Topics;
}

function unionOf(topics: Iterable<Topics>): Topics {
  let union = 0;
  for (const topic of topics) union |= topic;
  return union;
}

function add(names: Names, name: string, topics: Topics): boolean {
  const before = names.get(name) ?? 0;
  if ((before | topics) === before) return false;
  names.set(name, before | topics);
  return true;
}

function topicsMentioned(mentions: Set<string>, names: Names, specifiers: Names): Topics {
  let topics = 0;
  for (const mention of mentions) topics |= (names.get(mention) ?? 0) | (specifiers.get(mention) ?? 0);
  return topics;
}

function followLinks(outline: Outline, names: Names, sources: Map<string, Names>): void {
  for (const { specifier, name, as } of outline.links) {
    const source = sources.get(specifier);
    if (!source) continue;
    if (!as) for (const [exported, topics] of source) add(names, exported, topics);
    else add(names, as, name ? (source.get(name) ?? 0) | (source.get(EVERY_NAME) ?? 0) : unionOf(source.values()));
  }
}

/** In JavaScript, `name.key = …` declares a global wherever the file has no such name of its own. */
function assignsGlobal({ K, compiler }: Context, file: SourceFile): boolean {
  return file.statements.some((statement) => {
    const expression = is(statement, K.ExpressionStatement) ? statement.expression : undefined;
    let root: Node | undefined = expression && isAssignment(K, expression) ? expression.left : undefined;
    while (root && isAccess(K, root)) root = root.expression;
    if (!is(root, K.Identifier) || root.text === "module" || root.text === "exports") return false;
    const symbol = compiler.variableNamed(root.text, root);
    const [declaration] = symbol ? compiler.declarationsOf(symbol) : [];
    return declaration?.getSourceFile() !== file || is(declaration, K.Identifier);
  });
}

/** Brings one file up to date with those it imports. */
function update(cx: Context, reach: Reach, file: SourceFile, names: Names): void {
  const sources = new Map<string, Names>();
  const specifiers: Names = new Map();
  for (const { specifier, fileName } of cx.compiler.importsOf(file.fileName)) {
    const source = reach.names.get(fileName);
    if (!source) continue;
    sources.set(specifier, new Map([...(sources.get(specifier) ?? []), ...source]));
    add(specifiers, specifier, unionOf(source.values()));
  }
  reach.specifiers.set(file.fileName, specifiers);
  const outline = outlineOf(cx.K, file);
  const imported = unionOf(specifiers.values());
  // JavaScript keeps types in comments, which the outline does not read.
  const isJavaScript = /\.[cm]?jsx?$/.test(file.fileName);
  if (isJavaScript) add(names, EVERY_NAME, imported);
  if (outline.isGlobal || !cx.compiler.isModule(file) || (isJavaScript && assignsGlobal(cx, file)))
    reach.global |= imported;

  followLinks(outline, names, sources);
  for (let changed = true; changed;) {
    changed = false;
    for (const item of outline.items) {
      const topics = topicsMentioned(item.mentions, names, specifiers);
      if (item.isGlobal) reach.global |= topics;
      for (const name of item.declares) changed = add(names, name, topics) || changed;
    }
  }
}

function seedsOf(cx: Context, fileName: string): Names | undefined {
  const module = libraryModuleNamed(cx, fileName);
  if (module === "numeral") return new Map([["Reified", REIFIED]]);
  const topics = TOPICS_OF_MODULE[module ?? ""];
  const file = topics ? cx.compiler.sourceFile(fileName) : undefined;
  if (!topics || !file) return undefined;
  const { items, links } = outlineOf(cx.K, file);
  const names = [...items.flatMap((item) => item.declares), ...links.map(({ as }) => as ?? EVERY_NAME)];
  return new Map(names.map((name) => [name, topics]));
}

function importersByFile({ compiler }: Context): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  for (const importer of compiler.fileNames()) {
    for (const { fileName } of compiler.importsOf(importer)) {
      const list = importers.get(fileName);
      if (list) list.push(importer);
      else importers.set(fileName, [importer]);
    }
  }
  return importers;
}

const reachOf = perProgram((cx): Reach => {
  const reach: Reach = { names: new Map(), specifiers: new Map(), global: 0 };
  if (cx.unfiltered) return { ...reach, global: EVERY_TOPIC };
  for (const fileName of cx.compiler.fileNames()) {
    const seeds = seedsOf(cx, fileName);
    if (seeds) reach.names.set(fileName, seeds);
  }
  if (!reach.names.size) return reach;

  const seeded = new Set(reach.names.keys());
  const importers = importersByFile(cx);
  const stale = new Set([...seeded].flatMap((fileName) => importers.get(fileName) ?? []));
  for (const fileName of stale) {
    stale.delete(fileName);
    const file = cx.compiler.sourceFile(fileName);
    if (!file || seeded.has(fileName)) continue;
    const before = reach.names.get(fileName);
    const names: Names = new Map(before);
    update(cx, reach, file, names);
    if ([...names].every(([name, topics]) => before?.get(name) === topics)) continue;
    reach.names.set(fileName, names);
    for (const importer of importers.get(fileName) ?? []) stale.add(importer);
  }
  return reach;
});

/** Tells whether a name or a module specifier in a file may bring the library's types with it. */
export function relatedNamesIn(cx: Context, fileName: string): (name: string) => boolean {
  const reach = reachOf(cx);
  const [names, specifiers] = [reach.names.get(fileName), reach.specifiers.get(fileName)];
  if (reach.global || names?.has(EVERY_NAME)) return () => true;
  return (name) => !!names?.has(name) || !!specifiers?.get(name);
}

/** What a file's code can have to do with. */
export const topicsOf = memoized((cx, fileName: string): Topics => {
  const reach = reachOf(cx);
  const names = reach.names.get(fileName) ?? new Map<string, Topics>();
  const specifiers = reach.specifiers.get(fileName);
  const topics = reach.global | unionOf(names.values());
  const file = specifiers && unionOf(specifiers.values()) & ~topics ? cx.compiler.sourceFile(fileName) : undefined;
  if (!specifiers || !file) return topics;
  return topics | unionOf(outlineOf(cx.K, file).inlineImports.map((specifier) => specifiers.get(specifier) ?? 0));
});
