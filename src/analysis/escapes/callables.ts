// The function that an expression stands for, going by declarations.

import { definitionOf, functionNamedBy } from "../calls/bodies.js";
import { isLoggingFunction } from "../calls/logging.js";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../context.js";
import { is, methodOf } from "../syntax.js";
import type { Callable } from "./values.js";

function declaredCallableOf(cx: Context, expression: Node): Callable | undefined {
  const declaration = functionNamedBy(cx, expression);
  return declaration && { declaration, logs: isLoggingFunction(cx, expression, declaration) };
}

/** What `bind` gives for this many arguments, of which the first is `this`. */
export function bindTo(callable: Callable, argumentCount: number): Callable {
  return { ...callable, bound: Math.max(argumentCount - 1, 0) };
}

/** For `f.bind(…)`, and for a name that is defined as that. */
export const boundCallableOf = memoized((cx, expression: Node): Callable | undefined => {
  const call = definitionOf(cx, expression);
  if (!is(call, cx.K.CallExpression)) return undefined;
  const method = methodOf(cx.K, call);
  const target = method?.name === "bind" ? declaredCallableOf(cx, method.receiver) : undefined;
  return target && bindTo(target, call.arguments.length);
});

/** The function that a name such as `helper` or `console.log` stands for. */
export const callableNamedBy = memoized(
  (cx, expression: Node): Callable | undefined => boundCallableOf(cx, expression) ?? declaredCallableOf(cx, expression),
);
