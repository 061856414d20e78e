import type ts from "typescript";
import type { CompilerSymbol, Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { hasModifier, is, isFunction } from "../syntax/syntax.js";
import { variableSymbolAt } from "../types/expression-types.js";

export interface Variable {
  readonly name: string;
  /** The function, class or file whose code declares it. Missing for a name that is declared nowhere. */
  readonly owner: Node | undefined;
  readonly declaration: Node | undefined;
  readonly isImport: boolean;
}

/** The function or file whose graph `node` is part of. A class stands for its constructor and instance fields. */
export function ownerOf({ K }: Context, node: Node): Node {
  for (let child = node; ; child = child.parent) {
    if (is(child, K.SourceFile)) return child;
    const { parent } = child;
    if (is(parent, K.Constructor)) return parent.parent;
    if (isFunction(K, parent) && parent.name !== child) return parent;
    const isField = is(parent, K.PropertyDeclaration) && parent.initializer === child;
    if (isField && !hasModifier(parent, K.StaticKeyword)) return parent.parent;
  }
}

const variableFor = memoized((cx, symbol: CompilerSymbol): Variable => {
  const { compiler } = cx;
  const isImport = !!(symbol.flags & compiler.symbolFlags.Alias);
  const home = isImport ? "" : (compiler.declaringFileOf(symbol) ?? "");
  const [declaration] = compiler.isSource(home) || compiler.isOwn(home) ? compiler.declarationsOf(symbol) : [];
  return declaration
    ? variableDeclaredBy(cx, declaration)
    : { name: symbol.name, owner: undefined, declaration, isImport };
});

// Keyed by declaration, because exports and parameter properties have two symbols each.
export const variableDeclaredBy = memoized((cx, declaration: Node): Variable => {
  const { name } = declaration as { name?: { text?: string } };
  return { name: name?.text ?? "default", owner: ownerOf(cx, declaration), declaration, isImport: false };
});

const undeclared = memoized((_cx, name: string): Variable => ({
  name,
  owner: undefined,
  declaration: undefined,
  isImport: false,
}));

function implicit(name: string): (cx: Context, owner: Node) => Variable {
  return memoized((_cx, owner: Node) => ({ name, owner, declaration: undefined, isImport: false }));
}

export const thisOf = implicit("this");
export const argumentsObjectOf = implicit("arguments");

/** The function that gives `this` and `arguments` their meaning at `node`. */
export function thisOwnerOf(cx: Context, node: Node): Node {
  let owner = ownerOf(cx, node);
  while (is(owner, cx.K.ArrowFunction)) owner = ownerOf(cx, owner);
  return owner;
}

export function variableAt(cx: Context, identifier: ts.Identifier): Variable {
  if (identifier.text === "arguments") return argumentsObjectOf(cx, thisOwnerOf(cx, identifier));
  const symbol = variableSymbolAt(cx, identifier);
  return symbol ? variableFor(cx, symbol) : undeclared(cx, identifier.text);
}
