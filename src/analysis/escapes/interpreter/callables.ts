// The functions that an expression may stand for, going by declarations.

import { bodyOf, definitionOf, functionNamedBy } from "../../calls/bodies.js";
import { isNamedAsLogger } from "../../calls/logger-names.js";
import { standardNameOf } from "../../calls/standard-names.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { choicesOf, is, isInlineFunction, methodOf, unwrap } from "../../syntax/syntax.js";
import type { Callable } from "../heap/values.js";

function declaredCallableOf(cx: Context, expression: Node): Callable | undefined {
  const node = unwrap(cx.K, expression);
  if (isInlineFunction(cx.K, node)) return { declaration: node, logs: false };
  const declaration = functionNamedBy(cx, expression);
  return (
    declaration && {
      declaration,
      logs: standardNameOf(cx, declaration)?.owner === "Console" || isNamedAsLogger(cx, expression, declaration),
    }
  );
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

/** The function that a name such as `helper` or `console.log` stands for, or each of a choice between functions. */
export const callablesNamedBy = memoized((cx, expression: Node): readonly Callable[] => {
  const callables: Callable[] = [];
  const candidates = new Set([expression]);
  for (const candidate of candidates) {
    const choices = choicesOf(cx.K, definitionOf(cx, candidate));
    for (const choice of choices) candidates.add(choice);
    const callable = choices.length ? undefined : (boundCallableOf(cx, candidate) ?? declaredCallableOf(cx, candidate));
    if (callable) callables.push(callable);
  }
  return callables;
});

/** Whether a call of it is taken on trust, so that following it beside another function would show nothing. */
export function isTrusted(cx: Context, { declaration, logs }: Callable): boolean {
  return !logs && !bodyOf(cx, declaration) && !standardNameOf(cx, declaration);
}
