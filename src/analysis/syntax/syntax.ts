import type ts from "typescript";
import type { Kinds, Node } from "../compiler/compiler.js";

export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.GetAccessorDeclaration
  | ts.SetAccessorDeclaration
  | ts.ConstructorDeclaration;
export type ClassNode = ts.ClassDeclaration | ts.ClassExpression;
export type Call = ts.CallExpression | ts.NewExpression;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** The nodes that the analysis tells apart, as a union that `kind` narrows. */
// prettier-ignore
type KnownNode =
  | FunctionNode | ClassNode | Call | Access
  | ts.ArrayBindingPattern | ts.ArrayLiteralExpression | ts.AsExpression | ts.AwaitExpression | ts.BigIntLiteral
  | ts.BinaryExpression | ts.BindingElement | ts.Block | ts.BreakStatement | ts.CallSignatureDeclaration | ts.CaseClause
  | ts.ClassStaticBlockDeclaration | ts.ComputedPropertyName | ts.ConditionalExpression | ts.ConditionalTypeNode
  | ts.ConstructSignatureDeclaration | ts.ContinueStatement | ts.DebuggerStatement | ts.Decorator | ts.DefaultClause
  | ts.DeleteExpression | ts.DoStatement | ts.EmptyStatement | ts.EnumDeclaration | ts.ExportAssignment
  | ts.ExportDeclaration | ts.ExpressionStatement | ts.ExpressionWithTypeArguments | ts.FalseLiteral | ts.ForInStatement
  | ts.ForOfStatement | ts.ForStatement | ts.FunctionTypeNode | ts.Identifier | ts.IfStatement | ts.ImportDeclaration
  | ts.ImportEqualsDeclaration | ts.ImportExpression | ts.ImportSpecifier | ts.ImportTypeNode | ts.InterfaceDeclaration
  | ts.JsxAttribute | ts.JsxElement | ts.JsxExpression | ts.JsxFragment | ts.JsxSelfClosingElement | ts.JsxText
  | ts.LabeledStatement | ts.LiteralTypeNode | ts.MetaProperty | ts.ModuleBlock | ts.ModuleDeclaration | ts.NamedExports
  | ts.NamedImports | ts.NamespaceExportDeclaration | ts.NonNullExpression | ts.NoSubstitutionTemplateLiteral
  | ts.NullLiteral | ts.NumericLiteral | ts.ObjectBindingPattern | ts.ObjectLiteralExpression | ts.OmittedExpression
  | ts.ParameterDeclaration | ts.ParenthesizedExpression | ts.ParenthesizedTypeNode | ts.PostfixUnaryExpression
  | ts.PrefixUnaryExpression | ts.PrivateIdentifier | ts.PropertyAssignment | ts.PropertyDeclaration | ts.QualifiedName
  | ts.RegularExpressionLiteral | ts.ReturnStatement | ts.SatisfiesExpression | ts.ShorthandPropertyAssignment
  | ts.SourceFile | ts.SpreadAssignment | ts.SpreadElement | ts.StringLiteral | ts.SuperExpression | ts.SwitchStatement
  | ts.TaggedTemplateExpression | ts.TemplateExpression | ts.ThisExpression | ts.ThrowStatement | ts.TrueLiteral
  | ts.TryStatement | ts.TypeAliasDeclaration | ts.TypeAssertion | ts.TypeLiteralNode | ts.TypeOfExpression
  | ts.TypeReferenceNode | ts.UnionTypeNode | ts.VariableDeclaration | ts.VariableDeclarationList | ts.VariableStatement
  | ts.VoidExpression | ts.WhileStatement | ts.YieldExpression;

export function known(node: Node): KnownNode {
  return node as KnownNode;
}

export function is<Kind extends KnownNode["kind"]>(
  node: Node | undefined,
  kind: Kind,
): node is Extract<KnownNode, { kind: Kind }> {
  return node?.kind === kind;
}

export function isFunction(K: Kinds, node: Node): node is FunctionNode {
  const { kind } = node;
  return (
    kind === K.ArrowFunction ||
    kind === K.FunctionDeclaration ||
    kind === K.FunctionExpression ||
    kind === K.MethodDeclaration ||
    kind === K.Constructor ||
    kind === K.GetAccessor ||
    kind === K.SetAccessor
  );
}

export function isInlineFunction(K: Kinds, node: Node | undefined): node is ts.ArrowFunction | ts.FunctionExpression {
  return is(node, K.ArrowFunction) || is(node, K.FunctionExpression);
}

export function isClass(K: Kinds, node: Node): node is ClassNode {
  return is(node, K.ClassDeclaration) || is(node, K.ClassExpression);
}

export function isCall(K: Kinds, node: Node): node is Call {
  return is(node, K.CallExpression) || is(node, K.NewExpression);
}

export function isAccess(K: Kinds, node: Node): node is Access {
  return is(node, K.PropertyAccessExpression) || is(node, K.ElementAccessExpression);
}

/** A variable or a property, as opposed to an expression that makes a value. */
export function isName(K: Kinds, node: Node): boolean {
  return is(node, K.Identifier) || isAccess(K, node);
}

export function isCast(K: Kinds, node: Node): node is ts.AsExpression | ts.TypeAssertion {
  return is(node, K.AsExpression) || is(node, K.TypeAssertionExpression);
}

export function isTypeNode(K: Kinds, node: Node): boolean {
  return node.kind >= K.FirstTypeNode && node.kind <= K.LastTypeNode;
}

export function isAssignment(K: Kinds, node: Node): node is ts.BinaryExpression {
  if (!is(node, K.BinaryExpression)) return false;
  return node.operatorToken.kind >= K.FirstAssignment && node.operatorToken.kind <= K.LastAssignment;
}

function isTransparent(K: Kinds, node: Node): node is Node & { expression: ts.Expression } {
  const { kind } = node;
  return (
    kind === K.ParenthesizedExpression ||
    kind === K.NonNullExpression ||
    kind === K.SatisfiesExpression ||
    kind === K.ExpressionWithTypeArguments ||
    isCast(K, node)
  );
}

/** Strips parentheses, casts and whatever else leaves a value as it is. */
export function unwrap(K: Kinds, node: Node): Node {
  while (isTransparent(K, node)) node = node.expression;
  return node;
}

/** The outermost expression that `unwrap` would turn into `node`. */
export function rewrap(K: Kinds, node: Node): Node {
  while (isTransparent(K, node.parent)) node = node.parent;
  return node;
}

/** The operands of which a conditional or a short circuit gives one. */
export function choicesOf(K: Kinds, node: Node | undefined): Node[] {
  if (is(node, K.ConditionalExpression)) return [node.whenTrue, node.whenFalse];
  if (!is(node, K.BinaryExpression)) return [];
  const { kind } = node.operatorToken;
  if (kind === K.AmpersandAmpersandToken) return [node.right];
  return kind === K.BarBarToken || kind === K.QuestionQuestionToken ? [node.left, node.right] : [];
}

export function modifiersOf(node: Node): readonly Node[] {
  return (node as { modifiers?: readonly Node[] }).modifiers ?? [];
}

export function hasModifier(node: Node, kind: ts.SyntaxKind): boolean {
  return modifiersOf(node).some((modifier) => modifier.kind === kind);
}

/** The text of a property name or a literal key; `undefined` where it is computed. */
export function keyOf(K: Kinds, name: Node | undefined): string | undefined {
  if (is(name, K.Identifier) || is(name, K.PrivateIdentifier)) return name.text;
  return name && literalKeyOf(K, is(name, K.ComputedPropertyName) ? name.expression : name);
}

function literalKeyOf(K: Kinds, node: Node): string | undefined {
  const isLiteral =
    is(node, K.StringLiteral) || is(node, K.NumericLiteral) || is(node, K.NoSubstitutionTemplateLiteral);
  return isLiteral ? node.text : undefined;
}

export function accessedKey(K: Kinds, access: Access): string | undefined {
  return is(access, K.PropertyAccessExpression) ? access.name.text : literalKeyOf(K, access.argumentExpression);
}

export function nameNodeOf(declaration: Node): Node | undefined {
  return (declaration as { name?: Node }).name;
}

export function nameOf(K: Kinds, declaration: Node): string | undefined {
  return keyOf(K, nameNodeOf(declaration));
}

export function argumentsOf(call: Call): readonly ts.Expression[] {
  return call.arguments ?? [];
}

/** The methods by which a collection takes what it is given. */
export const ADDERS: ReadonlySet<string | undefined> = new Set(["set", "add", "push", "unshift"]);

/** The receiver and the name of a method call. */
export function methodOf(
  K: Kinds,
  call: Call,
): { receiver: Node; name: string | undefined; access: Access } | undefined {
  const access = unwrap(K, call.expression);
  return isAccess(K, access) ? { receiver: access.expression, name: accessedKey(K, access), access } : undefined;
}

/** What a chain of accesses starts from. With `throughCalls`, `a.b().c` starts from `a` too. */
export function rootOf(K: Kinds, expression: Node, throughCalls = false): Node {
  let node = unwrap(K, expression);
  while (isAccess(K, node) || (throughCalls && isCall(K, node))) node = unwrap(K, node.expression);
  return node;
}

/** `a.b.c` for such a chain of names. It never holds a literal, so it is safe to quote. */
export function dottedName(K: Kinds, expression: Node): string | undefined {
  const names: string[] = [];
  let node = unwrap(K, expression);
  for (; is(node, K.PropertyAccessExpression); node = unwrap(K, node.expression)) names.unshift(node.name.text);
  if (is(node, K.Identifier)) return [node.text, ...names].join(".");
  return is(node, K.ThisKeyword) ? ["this", ...names].join(".") : undefined;
}

/** An expression's name in backticks, or `fallback` if it has none. */
export function quoted(K: Kinds, expression: Node | undefined, fallback: string): string {
  const name = expression && dottedName(K, expression);
  return name ? `\`${name}\`` : fallback;
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

export function findAncestor(node: Node | undefined, test: (ancestor: Node) => boolean): Node | undefined {
  while (node && !test(node)) node = node.parent;
  return node;
}

/** The statement around `node`, or the expression that is an arrow function's body. */
export function statementOf(K: Kinds, node: Node): Node {
  const isStatement = ({ kind, parent }: Node): boolean =>
    (kind >= K.FirstStatement && kind <= K.LastStatement) ||
    isFunction(K, parent) ||
    isClass(K, parent) ||
    is(parent, K.SourceFile);
  return findAncestor(node, isStatement) ?? node;
}

/** Visits a tree in source order, without recursion. Where `visit` gives `false`, the children are skipped. */
export function walk(root: Node, visit: (node: Node) => boolean): void {
  const stack = [root];
  const push = (child: Node): undefined => void stack.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!visit(node)) continue;
    let first = stack.length;
    node.forEachChild(push);
    for (let last = stack.length - 1; first < last; first++, last--) {
      const swapped = stack[first] as Node;
      stack[first] = stack[last] as Node;
      stack[last] = swapped;
    }
  }
}

/** Whether a tree has an identifier or a string that `isWanted` accepts. */
export function mentions(K: Kinds, root: Node, isWanted: (text: string) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= (is(node, K.Identifier) || is(node, K.StringLiteral)) && isWanted(node.text)));
  return found;
}

/** Whether an identifier stands for a variable's value, rather than naming a declaration, a property or a label. */
export function isReference(K: Kinds, identifier: Node): boolean {
  const parent = identifier.parent as Node & { name?: Node; propertyName?: Node; label?: Node };
  if (parent.name === identifier) return is(parent, K.ShorthandPropertyAssignment);
  return parent.propertyName !== identifier && parent.label !== identifier;
}

/** The identifiers that a name or a pattern declares. */
export function boundNames(K: Kinds, name: Node | undefined): ts.Identifier[] {
  if (is(name, K.Identifier)) return [name];
  if (!is(name, K.ObjectBindingPattern) && !is(name, K.ArrayBindingPattern)) return [];
  return Array.from<Node>(name.elements).flatMap((element) => boundNames(K, nameNodeOf(element)));
}
