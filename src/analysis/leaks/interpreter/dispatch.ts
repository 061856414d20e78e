// Finds the functions that a call runs: by the values where they are known, by asking callers where those know, and
// else by declarations.

import type { Target } from "../../calls/targets.js";
import { idOf } from "../../program/context.js";
import { RANGE, want } from "../heap/interest.js";
import { PROXY_HANDLER, TARGET } from "../heap/keys.js";
import { isGuess } from "../heap/narrowing.js";
import { undoubted } from "../heap/objects.js";
import { join, joinAll, mayCarry, NOTHING, objectsValue, objectValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { declaredTargetsOf, fixedFunctionsIn, functionsGivenTo } from "../questions/callees.js";
import { possibleFunctionsIn } from "../questions/callees.js";
import { ancestryOf } from "../questions/classes.js";
import { argumentsFrom, packArguments } from "./arguments.js";
import { placeholderFor } from "./call-body.js";
import type { Frame, Invocation } from "./frame.js";
import { canRequest, request } from "./requests.js";
import { runBuiltin, runTarget } from "./targets.js";

/** How many calls may be open inside one another, through requests and wrappers. */
const MAX_NESTING = 60;
/** The budget grows by this much for each function that a call may run. */
const STEPS_PER_TARGET = 200;

export type Run = () => Value;

/** Only one of them runs, so only what all of them overwrite is gone. */
export function runOneOf(frame: Frame, runs: readonly Run[]): Value {
  const [only] = runs;
  if (runs.length < 2) return only?.() ?? NOTHING;
  frame.heap.allow(STEPS_PER_TARGET * runs.length);
  return joinAll(frame.oneOf(runs));
}

export function runsOf(frame: Frame, targets: readonly Target[], call: Invocation, self?: Value): Run[] {
  const classes = call.isNew ? targets.flatMap((target) => (target.kind === "body" ? target.fn : [])) : [];
  // The resolver lists an inherited constructor too, which the class runs by itself.
  const isInherited = (target: Target): boolean =>
    classes.some(
      (owner) => target.kind !== "body" || (target.fn !== owner && ancestryOf(frame.cx, owner).includes(target.fn)),
    );
  return targets
    .filter((target) => !isInherited(target))
    .map((target) => () => runTarget(frame, target, target.kind === "body" ? undefined : self, call));
}

function operandsOf({ receiver, spread = NOTHING, args }: Invocation, subject: Value): Value[] {
  return [subject, receiver, spread, ...args];
}

/** Leaves the call to the callers. Missing where too many requests have been passed on already. */
export function ask(frame: Frame, subject: Value, call: Invocation, method?: string): Run | undefined {
  const { node, name, written, isNew = false, isIndirect = false, site } = call;
  const operation = { kind: "call", call: { node, name, written, isNew, isIndirect }, method } as const;
  const operands = operandsOf(method === undefined ? call : { ...call, receiver: NOTHING }, subject);
  return canRequest(frame, operation, operands, site) ? () => request(frame, operation, operands, site) : undefined;
}

/** Nothing is known of the function, and its callers cannot be asked. */
function lose(frame: Frame, call: Invocation, detail: string): Value {
  const given = join(call.receiver, argumentsFrom(frame, call));
  frame.sink({ how: "lost", detail }, call.site, taintsIn(frame.heap, given, "reach"));
  return NOTHING;
}

const openCalls = (): Map<string, Value> => new Map();

/** A callback may lead back to the call that runs it. The inner call then gives what the outer has given so far. */
export function runFunction(frame: Frame, fn: HeapObject, call: Invocation): Value {
  const { target, builtin } = fn.traits;
  const open = frame.extra(openCalls);
  const given = operandsOf(call, objectValue(fn)).map(({ taints, objects }) =>
    [...taints, ...objects].map(({ id }) => id),
  );
  const name = `${idOf(call.node)} ${given.join(";")}`;
  if (open.has(name)) return NOTHING;
  if (open.size > MAX_NESTING) return lose(frame, call, `It passes through more than ${MAX_NESTING} nested callbacks.`);
  open.set(name, NOTHING);
  frame.called.add(undoubted(fn));
  const result = target
    ? runTarget(frame, target, objectValue(fn), call)
    : runBuiltin(frame, undoubted(fn), builtin ?? "plainly", call);
  open.delete(name);
  return result;
}

function runApplyTrap(frame: Frame, proxy: HeapObject, call: Invocation): Value {
  const { heap } = frame;
  const handler = heap.stored(proxy, PROXY_HANDLER);
  const args = [heap.stored(proxy, TARGET), call.receiver, packArguments(frame, call, 0, `trapped ${idOf(call.node)}`)];
  const trap = heap.read(handler, call.isNew ? "construct" : "apply");
  return callFunctions(frame, trap, {
    ...call,
    name: undefined,
    receiver: handler,
    args,
    spread: undefined,
    isNew: false,
  });
}

/**
 * Whether it is worth finding out which function a call runs, beyond what declarations say. A call that is followed
 * only for the other names of an object is not, or each such search would start the next. Nor is one whose receiver
 * merely has a client somewhere, as most objects of a service do.
 */
export function isAtStake(frame: Frame, call: Invocation, callee = NOTHING): boolean {
  const { heap, program } = frame;
  // Without a name, as for a proxy's trap, there are no declarations to go by.
  if (!call.name || program.marksAt(call.name)) return true;
  if (!taintsIn(heap, argumentsFrom(frame, call), "reach").every(isGuess)) return true;
  return frame.mayHaveCarriers && taintsIn(heap, join(callee, call.receiver), "reach").some(mayCarry);
}

/** A function that is sought only for its result's sake is sought less far than that result. */
export function rangeFor(frame: Frame, call: Invocation): number {
  if (frame.isRough && !isAtStake(frame, call)) return 0;
  if (!isAtStake(frame, call)) return placeholderFor(frame, call.node).greatestRange - 1;
  return frame.mayHaveCarriers ? RANGE.unlimited : RANGE.ofFunction;
}

/** Calls whichever functions a value is. `declared` gives those that it may be where that is not known. */
export function callFunctions(
  frame: Frame,
  callee: Value,
  call: Invocation,
  declared?: () => readonly Target[],
): Value {
  const { cx, heap } = frame;
  const [runs, inputs, unseen]: [Run[], HeapObject[], HeapObject[]] = [[], [], []];
  for (const object of callee.objects) {
    const { target, builtin } = object.traits;
    const own = undoubted(object);
    const fixed = !target && !builtin && own.reference ? fixedFunctionsIn(cx, own.reference) : [];
    if (target ?? builtin) runs.push(() => runFunction(frame, object, call));
    else if (fixed.length) runs.push(...runsOf(frame, fixed, call, callee));
    else if (own.kind === "input") inputs.push(own);
    else if (own.kind !== "made") unseen.push(own);
    else if (heap.stored(own, PROXY_HANDLER) !== NOTHING) runs.push(() => runApplyTrap(frame, own, call));
  }
  const asked = inputs.length ? ask(frame, objectsValue(inputs), call) : undefined;
  if (asked) runs.push(asked);
  else if (inputs.length) runs.push(...runsOfUnasked(frame, call));
  const isSought =
    unseen.length > 0 && (isAtStake(frame, call, callee) || placeholderFor(frame, call.node).isOfInterest);
  // Some code may have to be analysed again before it is known what an unseen object is.
  if (isSought && unseen.filter((one) => one.kind === "unseen" && want(one, rangeFor(frame, call))).length)
    return runOneOf(frame, runs);

  const isSharedKnown = callee.objects.some(({ owner, kind }) => !owner && kind !== "unseen");
  const open = unseen.filter((one) => one.kind === "unknown" || !runs.length || (!one.owner && !isSharedKnown));
  const isOpen = open.length > 0 || (callee.taints.length > 0 && !runs.length);
  const stated = isOpen ? (declared?.() ?? []) : [];
  // Where the call only names a parameter, the expression that gave the value may say more.
  const saysLittle = stated.every((target) => target.kind === "unknown" && target.parameter);
  const named = saysLittle
    ? open.flatMap(({ reference }) => (reference ? possibleFunctionsIn(cx, reference) : []))
    : [];
  const targets = named.length ? named : stated;
  return runOneOf(frame, [...runs, ...runsOf(frame, [...new Set(targets)], call, callee)]);
}

function runsOfUnasked(frame: Frame, call: Invocation): Run[] {
  const given = call.name ? functionsGivenTo(frame.cx, call.node) : [];
  return given.length
    ? runsOf(frame, given, call)
    : [() => lose(frame, call, "It is given to one of very many callbacks.")];
}

/** Runs what declarations say that a call runs. */
export function runDeclared(frame: Frame, call: Invocation, callee: Value): Value {
  return runOneOf(frame, runsOf(frame, declaredTargetsOf(frame.cx, call.node), call, callee));
}
