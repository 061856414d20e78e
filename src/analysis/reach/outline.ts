import type { Kinds, Node, SourceFile } from "../compiler/compiler.js";
import {
  boundNames,
  dottedName,
  hasModifier,
  is,
  isAssignment,
  isFunction,
  nameNodeOf,
  walk,
  type FunctionNode,
} from "../syntax/syntax.js";

/** Stands for every name that a module exports. */
export const EVERY_NAME = "*";

/** Names whose types may depend on what the item mentions: other names, and module specifiers. */
export interface Item {
  readonly declares: readonly string[];
  readonly mentions: Set<string>;
  readonly isGlobal: boolean;
}

/** A name that is taken from another module. `name` is missing where the whole module is. */
export interface Link {
  readonly specifier: string;
  readonly name?: string;
  /** Missing for `export *`. */
  readonly as?: string;
}

/** How types can travel through a file, going by names alone. */
export interface Outline {
  readonly links: Link[];
  readonly items: Item[];
  /** What is mentioned in function bodies that have no bearing on any declared type. */
  readonly bodies: Node[];
}

export function collectMentions(K: Kinds, root: Node, mentions: Set<string>, bodies?: Node[]): void {
  walk(root, (node) => {
    if (is(node, K.Identifier) || is(node, K.StringLiteral)) mentions.add(node.text);
    else if (bodies && node !== root && isAnnotatedBody(K, node)) return !bodies.push(node);
    return true;
  });
}

/** A function that may lend a secret to its callback brings it along, whatever its signature says. */
function mayLend(K: Kinds, fn: FunctionNode): boolean {
  const hasParameter = (kind: Node["kind"]): boolean => fn.parameters.some(({ type }) => type?.kind === kind);
  return hasParameter(K.FunctionType) || (hasParameter(K.TypeReference) && /xposeSecret/.test(fn.getText()));
}

function isAnnotatedBody(K: Kinds, node: Node): boolean {
  const { parent } = node;
  return isFunction(K, parent) && parent.body === node && !!parent.type && !mayLend(K, parent);
}

function declaredNames(K: Kinds, statement: Node): string[] {
  if (is(statement, K.ExportAssignment)) return [statement.isExportEquals ? EVERY_NAME : "default"];
  if (is(statement, K.ExpressionStatement) && isAssignment(K, statement.expression)) {
    // An assignment can declare a property of a function, or a CommonJS export.
    const root = dottedName(K, statement.expression.left)?.split(".")[0] ?? EVERY_NAME;
    return [root === "module" || root === "exports" ? EVERY_NAME : root];
  }
  const names = boundNames(K, nameNodeOf(statement)).map((name) => name.text);
  return hasModifier(statement, K.DefaultKeyword) ? [...names, "default"] : names;
}

function addStatement(K: Kinds, statement: Node, outline: Outline): void {
  const addItem = (node: Node, declares: string[], isGlobal = false): void => {
    const mentions = new Set<string>();
    collectMentions(K, node, mentions, outline.bodies);
    outline.items.push({ declares, mentions, isGlobal });
  };
  if (is(statement, K.ImportDeclaration) || is(statement, K.ExportDeclaration)) {
    const specifier = is(statement.moduleSpecifier, K.StringLiteral) ? statement.moduleSpecifier.text : undefined;
    const clause = is(statement, K.ImportDeclaration) ? statement.importClause : undefined;
    const bindings = is(statement, K.ImportDeclaration) ? clause?.namedBindings : statement.exportClause;
    if (is(bindings, K.NamedImports) || is(bindings, K.NamedExports)) {
      for (const { name, propertyName = name } of bindings.elements) {
        if (specifier) outline.links.push({ specifier, name: propertyName.text, as: name.text });
        else addItem(propertyName, [name.text]);
      }
    } else if (specifier && bindings) outline.links.push({ specifier, as: bindings.name.text });
    else if (specifier && is(statement, K.ExportDeclaration)) outline.links.push({ specifier });
    if (specifier && clause?.name) outline.links.push({ specifier, as: clause.name.text });
  } else if (is(statement, K.VariableStatement)) {
    for (const declaration of statement.declarationList.declarations) {
      addItem(
        declaration,
        boundNames(K, declaration.name).map((name) => name.text),
      );
    }
  } else {
    const isAugmentation =
      is(statement, K.ModuleDeclaration) && (is(statement.name, K.StringLiteral) || statement.name.text === "global");
    addItem(statement, declaredNames(K, statement), isAugmentation);
  }
}

// An editor keeps the trees of unchanged files, and with them their outlines.
const outlines = new WeakMap<SourceFile, Outline>();

export function outlineOf(K: Kinds, file: SourceFile): Outline {
  let outline = outlines.get(file);
  if (!outline) {
    outline = { links: [], items: [], bodies: [] };
    for (const statement of file.statements) addStatement(K, statement, outline);
    outlines.set(file, outline);
  }
  return outline;
}
