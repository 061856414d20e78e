import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { accessedKey, is, isAccess, unwrap } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { below, BORROW, KEYS, placeAt, type Operand, type Place, type Step, type Use } from "./graph.js";
import { thisOf, thisOwnerOf, variableAt } from "./variables.js";

/** Whether a `?.` at or before this link of a chain can skip it. */
export function isOptional({ cx }: Builder, link: Node): boolean {
  return !!(link.flags & cx.compiler.nodeFlags.OptionalChain);
}

/** The step that an access takes, and the value of its key where that is computed. */
export function lowerStep(
  b: Builder,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): [Step, Operand] {
  const step = { key: accessedKey(b.K, access), node: access };
  if (step.key !== undefined || !is(access, b.K.ElementAccessExpression)) return [step, undefined];
  const lowerKey = (): Operand => b.expression(access.argumentExpression, BORROW);
  return [{ ...step, computed: access.argumentExpression }, isOptional(b, access) ? b.maybe(lowerKey) : lowerKey()];
}

/** Evaluates as much of an expression as it takes to name its value as a place. */
export function lowerPlace(b: Builder, expression: Node, use: Use): Place {
  const { K, cx } = b;
  const node = unwrap(K, expression);
  if (is(node, K.Identifier)) return placeAt(node.text === "undefined" ? undefined : variableAt(cx, node), node);
  if (is(node, K.ThisKeyword) || is(node, K.SuperKeyword)) return placeAt(thisOf(cx, thisOwnerOf(cx, node)), node);
  if (!isAccess(K, node)) return placeAt(b.expression(node, use), node);
  b.descend();
  const base = lowerPlace(b, node.expression, { kind: "base", access: node, result: use });
  b.ascend();
  return below(base, lowerStep(b, node)[0]);
}

/** A place to be written. A computed key is stored too. */
export function lowerTarget(b: Builder, expression: Node): Place {
  const node = unwrap(b.K, expression);
  if (!isAccess(b.K, node)) return lowerPlace(b, node, BORROW);
  const base = lowerPlace(b, node.expression, BORROW);
  const [step, key] = lowerStep(b, node);
  if (key !== undefined) b.write(below(base, { key: KEYS, node }), key, node);
  return below(base, step);
}
