// Finds where a name is written in the program's source, without the checker.

import type { Kinds, Node, SourceFile } from "../compiler/compiler.js";
import { memoized, perNode, perProgram, type Context } from "../program/context.js";
import { is, isAccess, isReference, nameOf, walk } from "../syntax/syntax.js";

type Index = Map<string, Node[]>;

/** Searching the text spares most trees, until so many names are asked for that one pass over all is cheaper. */
const MAX_SEARCHES = 64;

// An editor keeps the trees of unchanged files, and with them their indexes.
const indexes = new WeakMap<SourceFile, Index>();

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function indexOf(K: Kinds, file: SourceFile): Index {
  const known = indexes.get(file);
  if (known) return known;
  const index: Index = new Map();
  walk(file, (node) => {
    const isText = is(node, K.StringLiteral) || is(node, K.NoSubstitutionTemplateLiteral);
    if (isText || is(node, K.Identifier) || is(node, K.PrivateIdentifier)) addTo(index, node.text, node);
    return true;
  });
  indexes.set(file, index);
  return index;
}

/** The names that have been looked for. One more mention of such a name may change an answer. */
export interface SoughtNames {
  readonly everywhere: Set<string>;
  readonly byFile: Map<string, Set<string>>;
}

export const namesSoughtIn = perProgram((): SoughtNames => ({ everywhere: new Set(), byFile: new Map() }));

export function mentionsIn(cx: Context, file: SourceFile, name: string): readonly Node[] {
  const { byFile } = namesSoughtIn(cx);
  byFile.set(file.fileName, (byFile.get(file.fileName) ?? new Set<string>()).add(name));
  return indexOf(cx.K, file).get(name) ?? [];
}

const sourcesOf = perProgram(({ compiler }) =>
  compiler
    .fileNames()
    .filter((fileName) => compiler.isSource(fileName))
    .sort()
    .map((fileName) => {
      const text = compiler.textOf(fileName);
      // An escape can spell any name.
      return { fileName, text, hasEscapes: text.includes("\\u") };
    }),
);

const filesByName = perProgram((cx) => {
  const files = new Map<string, string[]>();
  for (const { fileName } of sourcesOf(cx)) {
    const file = cx.compiler.sourceFile(fileName);
    for (const name of file ? indexOf(cx.K, file).keys() : []) addTo(files, name, fileName);
  }
  return files;
});

/** The source files that have this text somewhere. */
function filesWithText(cx: Context, wanted: string): string[] {
  return sourcesOf(cx)
    .filter(({ text, hasEscapes }) => hasEscapes || text.includes(wanted))
    .map(({ fileName }) => fileName);
}

/** Every identifier and string with this text. */
export const mentionsOf = memoized((cx, name: string): readonly Node[] => {
  const fileNames =
    namesSoughtIn(cx).everywhere.add(name).size > MAX_SEARCHES
      ? (filesByName(cx).get(name) ?? [])
      : filesWithText(cx, name);
  return fileNames.flatMap((fileName) => {
    const file = cx.compiler.sourceFile(fileName);
    return (file && indexOf(cx.K, file).get(name)) ?? [];
  });
});

const defaultImportsOf = perProgram((cx) => {
  const { compiler, K } = cx;
  const names = new Map<string, Node[]>();
  for (const importer of filesWithText(cx, "import")) {
    const imports = compiler.importsOf(importer).filter(({ fileName }) => compiler.isSource(fileName));
    for (const statement of imports.length ? (compiler.sourceFile(importer)?.statements ?? []) : []) {
      if (!is(statement, K.ImportDeclaration) || !is(statement.moduleSpecifier, K.StringLiteral)) continue;
      const [name, { text }] = [statement.importClause?.name, statement.moduleSpecifier];
      const target = imports.find(({ specifier }) => specifier === text);
      if (name && target) addTo(names, target.fileName, name);
    }
  }
  return names;
});

/** The places that may name a file's default export. */
export function mentionsOfDefault(cx: Context, file: SourceFile): Node[] {
  return [...(defaultImportsOf(cx).get(file.fileName) ?? []), ...mentionsOf(cx, "default")];
}

const modulesAsValuesIn = perNode((cx, file: SourceFile): Node[] =>
  Array.from(file.statements).flatMap((statement) => {
    const { K } = cx;
    const bindings = is(statement, K.ImportDeclaration) ? statement.importClause?.namedBindings : undefined;
    const name = bindings?.kind === K.NamespaceImport ? nameOf(K, bindings) : undefined;
    const isWhole = (mention: Node): boolean =>
      is(mention, K.Identifier) &&
      isReference(K, mention) &&
      !isAccess(K, mention.parent) &&
      mention.parent.kind !== K.QualifiedName;
    return (name === undefined ? undefined : mentionsIn(cx, file, name).find(isWhole)) ?? [];
  }),
);

/** One mention of each `import * as name` that is used as a whole. */
export const modulesAsValues = perProgram((cx): Node[] =>
  filesWithText(cx, "* as ").flatMap((fileName) => {
    const file = cx.compiler.sourceFile(fileName);
    return file ? modulesAsValuesIn(cx, file) : [];
  }),
);

/** The name that an import or an export gives to what `mention` names. */
export function aliasAt({ K }: Context, mention: Node): (Node & { text: string }) | undefined {
  const { parent } = mention;
  const isLink =
    parent.kind === K.ImportSpecifier || parent.kind === K.ExportSpecifier || parent.kind === K.ImportClause;
  return isLink ? (parent as Node & { name: Node & { text: string } }).name : undefined;
}

/** The expression that a mention is the last name of: itself, `a.name` or `a["name"]`. */
export function referenceAt({ K }: Context, mention: Node): Node {
  const { parent } = mention;
  const isKey =
    (is(parent, K.PropertyAccessExpression) && parent.name === mention) ||
    (is(parent, K.ElementAccessExpression) && parent.argumentExpression === mention && !is(mention, K.Identifier));
  return isKey ? parent : mention;
}
