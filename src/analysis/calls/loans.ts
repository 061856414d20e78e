// Finds the scopes that a call runs. An exposure runs its argument, and a helper such as `withToken(use)` lends the
// value to its callback. A callback that comes in an object is an implementation of that object's type instead.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { LimitError, memoized, type Context } from "../program/context.js";
import {
  argumentsOf,
  boundNames,
  is,
  isCall,
  mentions,
  methodOf,
  nameNodeOf,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
import { lenderSpread, openingAt, type Opening } from "./openings.js";
import { originsOf, partsOf } from "./origins.js";
import { recursive } from "./recursive.js";
import { argumentsFor, parametersOf } from "./references.js";
import { targetsNamedBy, targetsOf, withCallers } from "./resolver.js";
import type { Binding, Target } from "./targets.js";

const MAX_LOANS = 1000;

export interface Loan {
  readonly opening: Opening;
  /** The exposure's own argument. */
  readonly scope: Node;
  /** From the helper that has the exposure outward. */
  readonly bindings: readonly Binding[];
}

/** The functions that the outermost call of a loan is given. */
export function borrowersOf({ scope, bindings }: Loan): readonly Node[] {
  return bindings.at(-1)?.given ?? [scope];
}

/** The functions that an argument is, or that it lists. */
export function functionsIn(cx: Context, argument: Node): readonly Target[] {
  const own = is(argument, cx.K.SpreadElement) ? [] : targetsNamedBy(cx, argument);
  if (own.length) return own;
  return originsOf(cx, argument).flatMap((origin) => {
    if (is(origin, cx.K.Parameter))
      return [{ kind: "unknown", declaration: undefined, packages: [], parameter: origin }];
    const parts = is(origin, cx.K.ArrayLiteralExpression) ? partsOf(cx, origin).map(([, part]) => part) : [origin];
    return parts.flatMap((part) => (is(part, cx.K.SpreadElement) ? [] : targetsNamedBy(cx, part)));
  });
}

/** A parameter's names, and those of the locals that are made from them. */
export const namesFrom = memoized(({ K }, parameter: ts.ParameterDeclaration): readonly ts.Identifier[] => {
  const names = boundNames(K, parameter.name);
  const hasName = (node: Node): boolean => mentions(K, node, (text) => names.some((name) => name.text === text));
  walk(parameter.parent, (node) => {
    const loop = is(node, K.VariableDeclaration) && node.parent.parent;
    const source = loop && is(loop, K.ForOfStatement) ? loop.expression : node;
    const isLocal = node !== parameter.parent && (is(node, K.VariableDeclaration) || is(node, K.FunctionDeclaration));
    if (isLocal && hasName(source)) names.push(...boundNames(K, nameNodeOf(node)));
    return true;
  });
  return names;
});

/** The loans inside a helper whose borrower has to do with one of its parameters. */
export const loansThrough = recursive((cx, parameter): readonly Loan[] => {
  const { K } = cx;
  if (!is(parameter, K.Parameter)) return [];
  const { nodes } = lenderSpread(cx);
  const names = new Set(namesFrom(cx, parameter).map(({ text }) => text));
  const isFromParameter = (node: Node): boolean => mentions(K, node, (text) => names.has(text));
  const calls: Call[] = [];
  walk(parameter.parent, (node) => {
    if (!nodes.has(node)) return false;
    if (isCall(K, node) && argumentsOf(node).some(isFromParameter)) calls.push(node);
    return true;
  });
  const loans = calls.flatMap((call) => loansAt(cx, call)).filter((loan) => borrowersOf(loan).some(isFromParameter));
  // Loans that differ only in where the callback is passed on as it is do the same.
  const ids = new Map<Node, number>();
  const idOf = (node: Node): number => ids.get(node) ?? ids.set(node, ids.size).size - 1;
  const keyOf = ({ scope, bindings }: Loan): string =>
    [scope, ...bindings.flatMap(({ given }) => given).filter((node) => !isParameterName(cx, node))].map(idOf).join();
  const distinct = [...new Map(loans.map((loan) => [keyOf(loan), loan])).values()];
  if (distinct.length > MAX_LOANS)
    throw new LimitError(`A helper lends a secret in more than ${MAX_LOANS} ways. Pass its callback on more directly.`);
  return distinct;
});

function isParameterName(cx: Context, node: Node): boolean {
  return originsOf(cx, node).every((origin) => is(origin, cx.K.Parameter));
}

/** The function that a call runs and what that gets, also by way of `call` and `apply`. */
function plainly(cx: Context, call: Call): { targets: readonly Target[]; args: readonly Node[] } {
  const [method, args] = [methodOf(cx.K, call), argumentsOf(call)];
  const targets = method?.name === "call" || method?.name === "apply" ? targetsNamedBy(cx, method.receiver) : [];
  if (!targets.length) return { targets: targetsOf(cx, call), args };
  const list = method?.name === "apply" && args[1] ? unwrap(cx.K, args[1]) : undefined;
  return { targets, args: is(list, cx.K.ArrayLiteralExpression) ? Array.from(list.elements) : args.slice(1) };
}

export function loansAt(cx: Context, call: Call): Loan[] {
  const opening = openingAt(cx, call);
  if (opening) return opening.scope ? [{ opening, scope: opening.scope, bindings: [] }] : [];
  const { nodes } = lenderSpread(cx);
  if (!nodes.has(call.expression) || !argumentsOf(call).length) return [];
  const { targets, args } = plainly(cx, call);
  return withCallers(cx, targets).flatMap((target) => {
    if (target.kind !== "body" || !nodes.has(target.fn)) return [];
    const filled = [...Array.from({ length: target.bound ?? 0 }, () => call.expression), ...args];
    return parametersOf(cx, target.fn).flatMap((parameter) => {
      const given = argumentsFor(cx, parameter, filled).filter(
        (argument) => argument !== call.expression && functionsIn(cx, argument).length,
      );
      const loans = given.length ? loansThrough(cx, parameter) : [];
      return loans.map((loan) => ({ ...loan, bindings: [...loan.bindings, { parameter, given }] }));
    });
  });
}
