// The summary of a function that is too intricate to follow: everything in it, and in all that it calls, counts as
// having the secret.

import { targetsNamedBy, targetsOf } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized } from "../../program/context.js";
import { argumentsOf, is, isAssignment, isCall, isName, walk } from "../../syntax/syntax.js";
import type { Shape } from "../heap/shapes.js";
import { ANY_KEY, secretValue, siteAt } from "../heap/values.js";
import type { Effect, Request } from "../interpreter/effects.js";
import type { Frame } from "../interpreter/frame.js";

interface Doings {
  /** The functions that it calls or passes on, each with where. */
  readonly targets: readonly (readonly [node: Node, target: Target])[];
  readonly throws: Node | undefined;
  readonly stores: Node | undefined;
}

const doingsOf = memoized((cx, fn: Node): Doings => {
  const { K } = cx;
  const targets: [Node, Target][] = [];
  let [throws, stores]: (Node | undefined)[] = [];
  walk(fn, (node) => {
    if (is(node, K.ThrowStatement)) throws ??= node;
    if (isAssignment(K, node)) stores ??= node;
    if (!isCall(K, node)) return true;
    const passed = argumentsOf(node).flatMap((argument) => (isName(K, argument) ? targetsNamedBy(cx, argument) : []));
    const isConstant = argumentsOf(node).every(({ kind }) => kind >= K.FirstLiteralToken && kind <= K.LastLiteralToken);
    for (const target of [...targetsOf(cx, node), ...passed])
      if (target.kind === "body" || !isConstant) targets.push([node, target]);
    return true;
  });
  return { targets, throws, stores };
});

function functionsIn(shape: Shape): Target[] {
  return [...shape.functions, ...[...shape.fields.values(), ...shape.boxes.values()].flatMap(functionsIn)];
}

function effectOf(node: Node, target: Exclude<Target, { kind: "body" }>): Omit<Effect, "shape"> | undefined {
  const site = siteAt(node);
  if (target.kind === "unknown")
    return target.parameter ? undefined : { kind: "unknown", site, callee: { target, name: undefined } };
  const { logs, sends, stores, defers, entry, throws } = target.behaviour;
  if (logs) return { kind: "log", site };
  if (sends) return { kind: "send", site, channel: sends.channel };
  if (throws) return { kind: "throw", site };
  return (stores ?? defers ?? entry)
    ? { kind: "store", site, target: { root: "outside", path: [] }, key: ANY_KEY }
    : undefined;
}

export function assumeTheWorst(frame: Frame, { fn, self, receiver, args }: Request): void {
  const name = (fn as { name?: Node }).name ?? fn;
  const secret = secretValue([
    { node: name, note: "This function is too intricate to follow, so all in it counts as the secret." },
  ]);
  const found = new Map<string, Omit<Effect, "shape">>([["return", { kind: "return", site: siteAt(fn) }]]);
  const add = (effect: Omit<Effect, "shape"> | undefined): void => {
    const key = `${effect?.kind ?? ""}${effect?.callee?.target.packages[0] ?? ""}`;
    if (effect && !found.has(key)) found.set(key, effect);
  };
  const bodies = new Set([fn]);
  const visit = (node: Node, target: Target): void => {
    if (target.kind === "body") bodies.add(target.fn);
    else add(effectOf(node, target));
  };
  for (const target of [self, receiver, ...args].flatMap(functionsIn)) visit(fn, target);
  for (const body of bodies) {
    const { targets, throws, stores } = doingsOf(frame.cx, body);
    for (const [node, target] of targets) visit(node, target);
    add(throws && { kind: "throw", site: siteAt(throws) });
    add(stores && { kind: "store", site: siteAt(stores), target: { root: "outside", path: [] }, key: ANY_KEY });
  }
  for (const effect of found.values()) frame.record(effect, secret);
  frame.summary.usesAfterAwait = true;
}
