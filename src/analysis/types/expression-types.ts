import type { CompilerSymbol, Node, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { accessedKey, is, isAccess, isCall } from "../syntax/syntax.js";
import { holdsWrapper } from "./holding.js";
import { facetsOf } from "./types.js";

/** The variable that an identifier stands for, also in `{ name }`. */
export const variableSymbolAt = memoized(({ compiler, K }, identifier: Node): CompilerSymbol | undefined => {
  const { parent } = identifier;
  const isShorthand = is(parent, K.ShorthandPropertyAssignment) && parent.name === identifier;
  const symbol = isShorthand ? compiler.shorthandValueOf(parent) : compiler.symbolAt(identifier);
  // The checker resolves nothing inside `with`.
  return symbol ?? (is(identifier, K.Identifier) ? compiler.variableNamed(identifier.text, identifier) : undefined);
});

export function propertiesNamed(cx: Context, type: Type, key: string): CompilerSymbol[] {
  const { compiler } = cx;
  return facetsOf(cx, type).flatMap((facet) => {
    if (!(facet.flags & compiler.typeFlags.Object)) return [];
    // The checker knows `#name` under a mangled key.
    if (key.startsWith("#"))
      return compiler.propertiesOf(facet).filter(({ name }) => name.replace(/^__#\d+@/, "") === key);
    return compiler.propertyOf(facet, key) ?? [];
  });
}

export function isThenable(cx: Context, type: Type): boolean {
  return propertiesNamed(cx, type, "then").length > 0;
}

export function resultTypeOf({ compiler }: Context, call: Node): Type {
  const signature = compiler.signatureOf(call);
  return signature ? compiler.returnTypeOf(signature) : compiler.typeAt(call);
}

function declaredTypeOf(cx: Context, node: Node): Type | undefined {
  const { K, compiler } = cx;
  if (is(node, K.ParenthesizedExpression)) return typeOf(cx, node.expression);
  if (isCall(K, node)) return resultTypeOf(cx, node);
  if (is(node, K.Identifier)) {
    const symbol = variableSymbolAt(cx, node);
    return symbol && compiler.typeOfSymbol(symbol);
  }
  const key = isAccess(K, node) ? accessedKey(K, node) : undefined;
  if (key === undefined || !isAccess(K, node)) return undefined;
  const [property, ...others] = propertiesNamed(cx, typeOf(cx, node.expression), key);
  return property && !others.length ? compiler.typeOfSymbol(property) : undefined;
}

/**
 * An expression's type, narrowed only where that can matter to a secret. Narrowing walks back through the whole
 * function, which would make long functions quadratic.
 */
export const typeOf = memoized((cx, node: Node): Type => {
  const declared = declaredTypeOf(cx, node);
  const { Union, Any, Unknown } = cx.compiler.typeFlags;
  if (!declared || declared.flags & (Any | Unknown)) return cx.compiler.typeAt(node);
  return declared.flags & Union && holdsWrapper(cx, declared) ? cx.compiler.typeAt(node) : declared;
});
