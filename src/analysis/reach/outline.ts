import type { Kinds, Node, SourceFile } from "../compiler/compiler.js";
import {
  boundNames,
  dottedName,
  hasModifier,
  is,
  isAssignment,
  isFunction,
  isReference,
  isTypeNode,
  nameNodeOf,
  rewrap,
  walk,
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
  /** The specifiers of `import("…")` and `require("…")`, which can bring types into any body or comment. */
  readonly inlineImports: readonly string[];
  /** Whether `export as namespace` makes the exports global. */
  readonly isGlobal: boolean;
}

/** The text of a name, or of a literal that may be a module's specifier. */
export function mentionAt(K: Kinds, node: Node): string | undefined {
  const isMention = is(node, K.Identifier) || is(node, K.StringLiteral) || is(node, K.NoSubstitutionTemplateLiteral);
  return isMention ? node.text : undefined;
}

/** It leaves out the bodies of functions that declare their result, as those have no bearing on any type. */
function mentionsIn(K: Kinds, root: Node): Set<string> {
  const mentions = new Set<string>();
  walk(root, (node) => {
    const mention = mentionAt(K, node);
    if (mention !== undefined) mentions.add(mention);
    return !isAnnotatedBody(K, node) || isCalledOnTheSpot(K, node.parent);
  });
  return mentions;
}

function isCalledOnTheSpot(K: Kinds, node: Node): boolean {
  const callee = rewrap(K, node);
  return is(callee.parent, K.CallExpression) && callee.parent.expression === callee;
}

/**
 * The variables to which a statement may give a type as it runs: by assigning one that has none (`let key;`), by
 * narrowing it, or by declaring it with a nested `var`.
 */
function touchedNames(K: Kinds, root: Node): string[] {
  const names: string[] = [];
  walk(root, (node) => {
    if (!is(node, K.Identifier)) return !isTypeNode(K, node) && (!isFunction(K, node) || isCalledOnTheSpot(K, node));
    const isDeclared = is(node.parent, K.VariableDeclaration) || is(node.parent, K.BindingElement);
    if (isDeclared || (isReference(K, node) && !isCalledOnTheSpot(K, node))) names.push(node.text);
    return false;
  });
  return names;
}

function isAnnotatedBody(K: Kinds, node: Node): boolean {
  const { parent } = node;
  return isFunction(K, parent) && parent.body === node && !!parent.type;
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
    const touches = node.getSourceFile().isDeclarationFile || is(node, K.Identifier) ? [] : touchedNames(K, node);
    outline.items.push({ declares: [...declares, ...touches], mentions: mentionsIn(K, node), isGlobal });
  };
  if (is(statement, K.ImportDeclaration) || is(statement, K.ExportDeclaration)) {
    const specifier = is(statement.moduleSpecifier, K.StringLiteral) ? statement.moduleSpecifier.text : undefined;
    const clause = is(statement, K.ImportDeclaration) ? statement.importClause : undefined;
    const bindings = is(statement, K.ImportDeclaration) ? clause?.namedBindings : statement.exportClause;
    if (is(bindings, K.NamedImports) || is(bindings, K.NamedExports)) {
      for (const { name, propertyName = name } of bindings.elements) {
        if (!specifier) addItem(propertyName, [name.text]);
        // The default export of a CommonJS module is the whole module.
        else if (propertyName.text === "default") outline.links.push({ specifier, as: name.text });
        else outline.links.push({ specifier, name: propertyName.text, as: name.text });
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
    const inlineImports = Array.from((file as SourceFile & { imports: readonly (Node & { text: string })[] }).imports)
      .filter(({ parent }) => !is(parent, K.ImportDeclaration) && !is(parent, K.ExportDeclaration))
      .map(({ text }) => text);
    const isGlobal = file.statements.some((statement) => is(statement, K.NamespaceExportDeclaration));
    outline = { links: [], items: [], inlineImports, isGlobal };
    for (const statement of file.statements) addStatement(K, statement, outline);
    outlines.set(file, outline);
  }
  return outline;
}
