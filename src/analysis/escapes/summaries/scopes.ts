// Runs the escape analysis on one scope. It misses what a function without a body does with the secret.

import { bodyOf } from "../../calls/bodies.js";
import type { Node } from "../../compiler/compiler.js";
import type { Context } from "../../program/context.js";
import { variableAt } from "../../flow/variables.js";
import { choicesOf, is, unwrap } from "../../syntax/syntax.js";
import { requestFor } from "../interpreter/apply-summary.js";
import { callablesNamedBy } from "../interpreter/callables.js";
import { invoke, withBound } from "../interpreter/calls.js";
import { Frame, type Effect } from "../interpreter/frame.js";
import type { Binding, Loan } from "../../calls/loans.js";
import { findInShape } from "../heap/shapes.js";
import { summaryOf } from "./summaries.js";
import { CLEAN, CONTENT, secretValue, siteAt, valueOf, type Callable, type Site, type Trail } from "../heap/values.js";

export interface Leak {
  readonly effect: Effect;
  readonly how: Effect["kind"] | "reject" | "defer";
  readonly site: Site;
  readonly trail: Trail;
}

function callablesOf(cx: Context, scope: Node, bindings: readonly Binding[]): readonly Callable[] {
  const node = unwrap(cx.K, scope);
  const variable = is(node, cx.K.Identifier) ? variableAt(cx, node) : undefined;
  const binding = bindings.find(({ parameter }) => parameter === variable);
  if (binding) return callablesOf(cx, binding.argument, bindings.slice(bindings.indexOf(binding) + 1));
  const choices = choicesOf(cx.K, node);
  return choices.length ? choices.flatMap((choice) => callablesOf(cx, choice, bindings)) : callablesNamedBy(cx, node);
}

function effectsOf(cx: Context, callable: Callable, scope: Node, bindings: readonly Binding[]): Iterable<Effect> {
  const frame = new Frame(cx, undefined, 0, {
    summaryFor: (request) => summaryOf(cx, request),
    spend: () => undefined,
  });
  for (const { parameter, argument } of bindings) {
    frame.addToCell(frame.box(parameter), CONTENT, frame.withFunctions(CLEAN, callablesOf(cx, argument, bindings)));
  }
  const call = {
    node: scope,
    name: scope,
    callee: valueOf(frame.input("outside")),
    receiver: CLEAN,
    args: [secretValue([])],
  };
  const fn = callable.logs ? undefined : bodyOf(cx, callable.declaration);
  if (fn) return summaryOf(cx, requestFor(frame, fn, withBound(frame, callable, call))).effects.values();
  frame.record({ kind: "return", site: siteAt(scope) }, invoke(frame, callable, call));
  return frame.finish().effects.values();
}

function leakOf(effect: Effect): Leak | undefined {
  const { kind, site, shape, target } = effect;
  // What is stored in the exposed value itself stays in the secret.
  if (typeof target?.root === "number") return undefined;
  if (shape.carried) return { effect, site, how: target?.root === "later" ? "defer" : kind, trail: shape.carried };
  const rejection = findInShape(shape, (inner) => inner.rejection);
  if (rejection) return { effect, site, how: "reject", trail: rejection };
  const pending = kind === "store" ? findInShape(shape, (inner) => inner.pending) : undefined;
  return pending && { effect, site, how: "floating", trail: pending.trail };
}

/** The ways in which a secret gets out of a function that has it as its first argument. @public For the corpus benchmark. */
export function findLeaksOf(cx: Context, callable: Callable, scope: Node, bindings: readonly Binding[] = []): Leak[] {
  return [...effectsOf(cx, callable, scope, bindings)].flatMap((effect) => leakOf(effect) ?? []);
}

/** What a loan's last callback adds. A helper's own leaks are reported in the helper. */
export function findLeaks(cx: Context, { scope, bindings }: Loan): Leak[] {
  const leaksWith = (known: readonly Binding[]): Leak[] =>
    callablesOf(cx, scope, known).flatMap((callable) => findLeaksOf(cx, callable, scope, known));
  const own = bindings.length ? leaksWith(bindings.slice(0, -1)) : [];
  return leaksWith(bindings).filter(
    ({ how, site }) => !own.some((leak) => leak.how === how && leak.site.origin === site.origin),
  );
}
