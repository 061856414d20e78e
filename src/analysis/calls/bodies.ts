// Finds, from declarations alone, the body of a function, and what first gave a name its value.

import type { CompilerSymbol, Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { resolveAlias } from "../program/library.js";
import { accessedKey, is, isAccess, isClass, isFunction, nameOf, unwrap } from "../syntax/syntax.js";
import { propertiesNamed, typeOf, variableSymbolAt } from "../types/expression-types.js";
import { declarationsNamedBy } from "./references.js";

/** Constants may name each other in a circle. */
const MAX_ALIASES = 16;

/** The code that runs for a declaration: the function itself, its overloads' implementation, or its class. */
export const bodyOf = memoized((cx, declaration: Node): Node | undefined => {
  const { K, compiler } = cx;
  const file = declaration.getSourceFile();
  if (!compiler.isSource(file.fileName)) return undefined;
  if (isClass(K, declaration)) return declaration.flags & ambientFlag(cx) ? undefined : declaration;
  if (!isFunction(K, declaration)) return undefined;
  if (is(declaration, K.Constructor)) return bodyOf(cx, declaration.parent);
  if (declaration.body) return declaration;
  const symbol = declaration.name && compiler.symbolAt(declaration.name);
  return symbol && compiler.declarationsOf(symbol).find((other) => isFunction(K, other) && other.body);
});

function ambientFlag({ compiler }: Context): number {
  return (compiler.nodeFlags as unknown as { Ambient: number }).Ambient;
}

function definitionOfSymbol(cx: Context, symbol: CompilerSymbol | undefined, depth: number): Node | undefined {
  const { K } = cx;
  for (const declaration of symbol ? cx.compiler.declarationsOf(resolveAlias(cx, symbol)) : []) {
    const definition = definitionOfDeclaration(cx, declaration, depth);
    if (definition && (!isFunction(K, definition) || definition.body)) return definition;
  }
  return undefined;
}

function definitionOfDeclaration(cx: Context, declaration: Node, depth: number): Node | undefined {
  const { K } = cx;
  if (isFunction(K, declaration) || isClass(K, declaration)) return declaration;
  if (is(declaration, K.ShorthandPropertyAssignment)) return definitionOf(cx, declaration.name, depth + 1);
  if (is(declaration, K.ExportAssignment)) return definitionOf(cx, declaration.expression, depth + 1);
  const isInitialised =
    is(declaration, K.VariableDeclaration) ||
    is(declaration, K.PropertyAssignment) ||
    is(declaration, K.PropertyDeclaration);
  return isInitialised && declaration.initializer ? definitionOf(cx, declaration.initializer, depth + 1) : undefined;
}

/** The expression or declaration that first gave a name its value, seen through annotations and aliases. */
export function definitionOf(cx: Context, expression: Node, depth = 0): Node | undefined {
  const { K } = cx;
  const node = unwrap(K, expression);
  if (depth > MAX_ALIASES) return undefined;
  if (is(node, K.Identifier)) return definitionOfSymbol(cx, variableSymbolAt(cx, node), depth);
  if (!isAccess(K, node)) return node;

  const key = accessedKey(K, node);
  if (key === undefined) return undefined;
  const holder = definitionOf(cx, node.expression, depth + 1);
  if (is(holder, K.ObjectLiteralExpression)) {
    const member = holder.properties.find((property) => nameOf(K, property) === key);
    if (member) return definitionOfDeclaration(cx, member, depth);
  }
  const instance = is(holder, K.NewExpression) ? holder : node.expression;
  return definitionOfSymbol(cx, propertiesNamed(cx, typeOf(cx, instance), key)[0], depth);
}

/** The getter or setter, with a body, that a property access runs. */
export function accessorOf(cx: Context, access: Node, kind: "GetAccessor" | "SetAccessor"): Node | undefined {
  const accessor = declarationsNamedBy(cx, access).find((declaration) => declaration.kind === cx.K[kind]);
  return accessor && bodyOf(cx, accessor);
}
