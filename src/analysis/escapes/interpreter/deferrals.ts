// Timers and listeners. One that keeps the secret escapes, unless it ends before the scope does.

import { cancelsIn, functionThatOutlasts, isExecutor, mayCancel } from "../../calls/lifetimes.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { IntMap } from "../../flow/int-map.js";
import { variableAt } from "../../flow/variables.js";
import type { Behaviour } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { argumentsOf, dottedName, is, isAccess, unwrap } from "../../syntax/syntax.js";
import { capturesOf } from "../heap/captures.js";
import { ANY_KEY, CLEAN, functionsOf, joinAll, secretValue, siteAt, valueOf, type Value } from "../heap/values.js";
import { argumentsIn, type Deferral, type Frame, type Invocation } from "./frame.js";
import { literalKeyOf } from "./sources.js";

function escape(frame: Frame, node: Node, kept: Value): void {
  frame.store([frame.heap.input("later")], ANY_KEY, kept, siteAt(node));
}

function run(frame: Frame, node: Node, kept: Value): void {
  const { heap } = frame;
  const extra = joinAll([secretValue(heap.carried(kept, false)), valueOf(...heap.holdersIn(kept))]);
  // What it throws reaches no `catch` around the call that set it up.
  frame.waitFor(
    heap.promisesIn(
      frame.setting.subject === "value"
        ? frame.callBack(node, kept, [extra, extra])
        : frame.asPromise(node, () => frame.callBack(node, kept, [extra, extra])),
    ),
  );
}

/** The executor of a promise that one of these callbacks settles. */
function executorSettledBy({ cx }: Frame, kept: Value): Node | undefined {
  return functionsOf(kept)
    .flatMap((target) => capturesOf(cx, target))
    .find(({ declaration, owner }) => is(declaration, cx.K.Parameter) && owner && isExecutor(cx, owner))?.owner;
}

/** Gives the handle by which it can be ended. */
export function defer(frame: Frame, how: NonNullable<Behaviour["defers"]>, call: Invocation): Value {
  const { cx, heap, setting } = frame;
  const { node, receiver } = call;
  const given = argumentsIn(call);
  const kept = how === "listeners" ? valueOf(...given.things.filter(({ kind }) => kind === "function")) : given;
  const trail = heap.carried(kept);
  if (!trail && (heap.matters(kept) || setting.subject === "holders")) run(frame, node, kept);
  if (!trail) {
    if (setting.subject === "value") escape(frame, node, kept);
    return CLEAN;
  }

  const isOwnEmitter = receiver.things.length > 0 && receiver.things.every(({ kind }) => kind !== "input");
  const outlaster =
    (how === "once" || isOwnEmitter ? executorSettledBy(frame, kept) : undefined) ?? functionThatOutlasts(cx, node);
  if (outlaster) {
    // It lasts as long as a promise, which the scope may wait for.
    run(frame, node, kept);
    const until = isExecutor(cx, outlaster) ? { settles: outlaster } : { endsWith: outlaster };
    if (until.endsWith === setting.fn) frame.summary.usesAfterAwait = true;
    else frame.record({ kind: "floating", site: siteAt(node), ...until }, secretValue(trail));
    return CLEAN;
  }
  if (!setting.fn || !mayCancel(cx, setting.fn) || !call.isSingle) {
    escape(frame, node, kept);
    return CLEAN;
  }
  const deferral = frame.deferrals.get(node) ?? {
    slot: heap.newSlot(),
    call,
    handle: heap.fresh(`timer ${idOf(node)}`),
  };
  frame.deferrals.set(node, deferral);
  heap.set(deferral.slot, kept);
  return valueOf(deferral.handle);
}

function end(frame: Frame, { slot, call }: Deferral): void {
  // It may have run by then.
  run(frame, call.node, frame.heap.get(slot));
  frame.heap.set(slot, CLEAN);
}

/** Whether a call such as `off` names the emitter, the event and the function of one such as `on`. */
function removes(frame: Frame, call: Invocation, { call: added, slot }: Deferral): boolean {
  const { cx, heap } = frame;
  const [emitter, otherEmitter] = [call, added].map(({ name }) =>
    name && isAccess(cx.K, name) ? dottedName(cx.K, name.expression) : undefined,
  );
  const [event, otherEvent] = [call, added].map(
    ({ written: [first] = [] }) => first && (literalKeyOf(cx, first) ?? dottedName(cx.K, first)),
  );
  if (!emitter || emitter !== otherEmitter || (call.args.length > 0 && (!event || event !== otherEvent))) return false;
  const listener = call.args[1]?.things.filter(({ kind }) => kind === "function");
  return !listener || (listener.length === 1 && heap.get(slot).things.some((thing) => thing === listener[0]));
}

/** Ends the timer that a value is, if it can be only one. */
export function endTimer(frame: Frame, timer: Value): void {
  const [deferral, other] = [...frame.deferrals.values()].filter(({ handle }) => timer.things.includes(handle));
  if (deferral && !other) end(frame, deferral);
}

export function cancel(frame: Frame, call: Invocation): void {
  endTimer(frame, call.args[0] ?? CLEAN);
  for (const deferral of frame.deferrals.values()) if (removes(frame, call, deferral)) end(frame, deferral);
}

/** For a function such as `cleanUp`, which ends timers of the function around it. */
export function runCancels(frame: Frame, target: Target): void {
  const { cx, heap } = frame;
  for (const node of target.kind === "body" && frame.deferrals.size ? cancelsIn(cx, target.fn) : []) {
    const written = argumentsOf(node).map((argument) => unwrap(cx.K, argument));
    const args = written.map((argument) =>
      is(argument, cx.K.Identifier) ? heap.readVariable(variableAt(cx, argument)) : CLEAN,
    );
    cancel(frame, { node, name: unwrap(cx.K, node.expression), written, args, callee: CLEAN, receiver: CLEAN });
  }
}

/** What is still open in a state in which the function ends has escaped. */
export function abandonDeferrals(frame: Frame, state: IntMap<Value>): void {
  frame.heap.state = state;
  for (const { slot, call } of frame.deferrals.values()) escape(frame, call.node, frame.heap.get(slot));
}
