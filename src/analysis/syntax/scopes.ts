// Finds the declaration of a name from its file's text alone. The checker could say the same, but on TypeScript 7 each
// name would cost a round trip, and after an edit in an editor all would be asked again.

import type ts from "typescript";
import type { Kinds, Node } from "../compiler/compiler.js";
import { boundNames, is, isClass, isFunction, isTypeNode, nameNodeOf, walk } from "./syntax.js";

type Declarations = Map<string, Node>;

const declarationsByScope = new WeakMap<Node, Declarations>();

/** Of overloads, or of a `var` that is declared twice, the first counts. */
function add(K: Kinds, declarations: Declarations, declaration: Node | undefined): void {
  for (const name of boundNames(K, declaration && nameNodeOf(declaration))) {
    if (!declarations.has(name.text)) declarations.set(name.text, name.parent);
  }
}

function isVarList(list: ts.VariableDeclarationList): boolean {
  return /^var\b/.test(list.getText());
}

function addImports(K: Kinds, declarations: Declarations, { importClause }: ts.ImportDeclaration): void {
  const bindings = importClause?.namedBindings;
  add(K, declarations, importClause);
  for (const binding of is(bindings, K.NamedImports) ? bindings.elements : [bindings]) add(K, declarations, binding);
}

function addStatement(K: Kinds, declarations: Declarations, statement: Node | undefined, hasVars: boolean): void {
  const list = is(statement, K.VariableStatement) ? statement.declarationList : statement;
  if (is(list, K.VariableDeclarationList)) {
    if (!hasVars || !isVarList(list)) for (const declaration of list.declarations) add(K, declarations, declaration);
  } else if (is(statement, K.ImportDeclaration)) addImports(K, declarations, statement);
  else if (
    is(statement, K.FunctionDeclaration) ||
    is(statement, K.ClassDeclaration) ||
    is(statement, K.EnumDeclaration) ||
    is(statement, K.ModuleDeclaration) ||
    is(statement, K.ImportEqualsDeclaration)
  )
    add(K, declarations, statement);
}

/** A `var` belongs to the function, the namespace or the file around it. */
function addVars(K: Kinds, declarations: Declarations, scope: Node): void {
  walk(scope, (node) => {
    if (is(node, K.VariableDeclarationList) && isVarList(node))
      for (const declaration of node.declarations) add(K, declarations, declaration);
    return node === scope || !(hoistsVars(K, node) || isTypeNode(K, node));
  });
}

function hoistsVars(K: Kinds, node: Node): boolean {
  return (
    isFunction(K, node) || is(node, K.SourceFile) || is(node, K.ModuleBlock) || is(node, K.ClassStaticBlockDeclaration)
  );
}

function statementsOf(K: Kinds, scope: Node): readonly (Node | undefined)[] {
  if (is(scope, K.Block) || is(scope, K.SourceFile) || is(scope, K.ModuleBlock)) return Array.from(scope.statements);
  if (is(scope, K.ForStatement) || is(scope, K.ForInStatement) || is(scope, K.ForOfStatement))
    return [scope.initializer];
  const clauses = scope.kind === K.CaseBlock ? Array.from((scope as ts.CaseBlock).clauses) : [];
  return clauses.flatMap((clause) => Array.from(clause.statements));
}

const filesWithVars = new WeakMap<Node, boolean>();

function mayHaveVars(scope: Node): boolean {
  const file = scope.getSourceFile();
  if (!filesWithVars.has(file)) filesWithVars.set(file, /\bvar\b/.test(file.text));
  return !!filesWithVars.get(file);
}

function declarationsIn(K: Kinds, scope: Node): Declarations {
  const known = declarationsByScope.get(scope);
  if (known) return known;
  const declarations: Declarations = new Map();
  const hasVars = mayHaveVars(scope);
  if (isFunction(K, scope)) for (const parameter of scope.parameters) add(K, declarations, parameter);
  if (scope.kind === K.CatchClause) add(K, declarations, (scope as ts.CatchClause).variableDeclaration);
  for (const statement of statementsOf(K, scope)) addStatement(K, declarations, statement, hasVars);
  if (hasVars && hoistsVars(K, scope)) addVars(K, declarations, scope);
  if (is(scope, K.FunctionExpression) || is(scope, K.ClassExpression)) add(K, declarations, scope);
  declarationsByScope.set(scope, declarations);
  return declarations;
}

function isScope(K: Kinds, node: Node): boolean {
  const { kind } = node;
  return (
    kind === K.Block ||
    kind === K.CaseBlock ||
    kind === K.CatchClause ||
    kind === K.ForStatement ||
    kind === K.ForInStatement ||
    kind === K.ForOfStatement ||
    isClass(K, node) ||
    hoistsVars(K, node)
  );
}

/** A method's computed name and its decorators are evaluated outside it. */
function isHeaderOf(K: Kinds, child: Node, scope: Node): boolean {
  return isFunction(K, scope) && (child.kind === K.Decorator || child.kind === K.ComputedPropertyName);
}

/**
 * The declaration of a variable, a function, a class or an import. It is `"global"` where the file has none, and
 * `undefined` inside a namespace or an enum, whose other parts may declare the name.
 */
export function declarationInFile(K: Kinds, identifier: ts.Identifier): Node | "global" | undefined {
  for (let child: Node = identifier; !is(child, K.SourceFile); child = child.parent) {
    const scope = child.parent;
    const isVisible = isScope(K, scope) && !isHeaderOf(K, child, scope);
    const declaration = isVisible ? declarationsIn(K, scope).get(identifier.text) : undefined;
    if (declaration) return declaration;
    if (is(scope, K.ModuleDeclaration) || is(scope, K.EnumDeclaration)) return undefined;
  }
  return "global";
}

export function isImportBinding(K: Kinds, { kind }: Node): boolean {
  return (
    kind === K.ImportSpecifier ||
    kind === K.ImportClause ||
    kind === K.NamespaceImport ||
    kind === K.ImportEqualsDeclaration
  );
}
