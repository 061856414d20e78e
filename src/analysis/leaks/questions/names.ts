// What a computed key, such as the `name` of `options[name]`, may be.

import { assignedTo, parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf, variableAt } from "../../flow/variables.js";
import { idOf, memoized, type Context } from "../../program/context.js";
import { accessedKey, dottedName, is, isAccess, isInlineFunction, unwrap } from "../../syntax/syntax.js";
import { facetsOf, presentAlternativesOf } from "../../types/types.js";

/** More than these are no better than any string. */
const MAX_LITERALS = 64;

export interface KeyChoice {
  /** Set where its type lists them. */
  readonly names?: readonly string[] | undefined;
  /** Set where it is a parameter, so that each caller knows more. */
  readonly parameter?: { readonly fn: Node; readonly index: number } | undefined;
  /** Equal for keys that are spelt alike, and so have the same value in one turn of a loop. */
  readonly spelling?: string | undefined;
  readonly isIndex?: boolean;
  /** Whether a loop or a callback takes each key in turn. */
  readonly takesEach?: boolean;
}

function spellingOf(cx: Context, expression: Node): string | undefined {
  const node = unwrap(cx.K, expression);
  if (is(node, cx.K.Identifier)) return String(idOf(variableAt(cx, node)));
  const key = isAccess(cx.K, node) ? accessedKey(cx.K, node) : undefined;
  const base = key !== undefined && isAccess(cx.K, node) ? spellingOf(cx, node.expression) : undefined;
  return base && `${base}.${key ?? ""}`;
}

/** For the `value` of `[key, value] = entry`, and for `entry[1]`: how the key beside it is spelt. */
export function spellingBeside(cx: Context, second: Node): string | undefined {
  const { K } = cx;
  if (isAccess(K, second)) return `${spellingOf(cx, second.expression) ?? ""}.0`;
  const [first] = is(second.parent, K.ArrayBindingPattern) ? second.parent.elements : [];
  return is(first, K.BindingElement) && (first.name as Node | undefined) ? spellingOf(cx, first.name) : undefined;
}

/** A symbol goes by the name that it is written with. */
function literalsOf(cx: Context, expression: Node): string[] | undefined {
  const { compiler, K } = cx;
  const types = presentAlternativesOf(cx, compiler.typeAt(expression));
  if (types.some(({ flags }) => flags & compiler.typeFlags.ESSymbolLike)) {
    const name = dottedName(K, expression)?.split(".").at(-1);
    return name === undefined ? undefined : [`[${name}]`];
  }
  const literals = types.map((type) => compiler.literalOf(type));
  const isListed = literals.length > 0 && literals.length <= MAX_LITERALS && !literals.includes(undefined);
  return isListed ? literals.map(String) : undefined;
}

function declarationOf(cx: Context, expression: Node): Node | undefined {
  const node = unwrap(cx.K, expression);
  return is(node, cx.K.Identifier) ? variableAt(cx, node).declaration : undefined;
}

function parameterIn(cx: Context, expression: Node): KeyChoice["parameter"] {
  const declaration = declarationOf(cx, expression);
  if (!is(declaration, cx.K.Parameter) || declaration.dotDotDotToken || declaration.initializer) return undefined;
  const fn = ownerOf(cx, declaration);
  if (fn !== ownerOf(cx, expression) || assignedTo(cx, declaration).length) return undefined;
  return { fn, index: parametersOf(cx, fn).indexOf(declaration) };
}

function takesEach({ K }: Context, declaration: Node | undefined): boolean {
  if (is(declaration, K.Parameter)) return isInlineFunction(K, declaration.parent);
  const loop = is(declaration, K.VariableDeclaration) ? declaration.parent.parent : undefined;
  return is(loop, K.ForInStatement) || is(loop, K.ForOfStatement);
}

export const keyChoiceOf = memoized((cx, expression: Node): KeyChoice => {
  const { compiler, K } = cx;
  if (is(expression, K.StringLiteral)) return { names: [expression.text] };
  // A cast to `keyof T` lists every key, and so says nothing.
  const key = unwrap(K, expression);
  const names = literalsOf(cx, key);
  return {
    names,
    parameter: names?.length === 1 ? undefined : parameterIn(cx, key),
    spelling: spellingOf(cx, key),
    isIndex: facetsOf(cx, compiler.typeAt(key)).every(({ flags }) => flags & compiler.typeFlags.NumberLike),
    takesEach: takesEach(cx, declarationOf(cx, key)),
  };
});
