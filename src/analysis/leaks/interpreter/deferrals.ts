// Timers and listeners. One that keeps a carrier escapes, unless it ends before the scope does.

import { cancelsIn, functionThatOutlasts, isExecutor, mayCancel } from "../../calls/lifetimes.js";
import type { Node } from "../../compiler/compiler.js";
import { variableAt } from "../../flow/variables.js";
import type { Behaviour } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { argumentsOf, dottedName, is, isAccess, unwrap } from "../../syntax/syntax.js";
import type { State } from "../heap/heap.js";
import { UNKNOWN_INDEX } from "../heap/keys.js";
import { siteAt } from "../heap/trails.js";
import { joinAll, mayCarry, mayHold, NOTHING, objectValue, taintValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { capturesOf } from "../questions/variables.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { readVariable } from "./places.js";
import { runAgainLater, useLater, waitFor } from "./promises.js";
import { callBack } from "./results.js";
import { literalKeyOf } from "./sources.js";
import { store } from "./stores.js";

/** A function that runs later, and what it will get. */
export interface Deferred {
  readonly callback: Value;
  readonly args: readonly Value[];
}

/** A timer or a listener that escapes unless it is ended on every path. */
interface Deferral extends Deferred {
  /** Has what it keeps, for as long as it is open. */
  readonly slot: number;
  readonly call: Invocation;
  readonly handle: HeapObject;
  readonly position: number;
}

const deferralsOf = (): Map<Node, Deferral> => new Map();

export function hasDeferrals(frame: Frame): boolean {
  return frame.mayHaveCarriers && frame.extra(deferralsOf).size > 0;
}

function escape(frame: Frame, { site }: Invocation, kept: Value): void {
  if (frame.mayHaveCarriers) store(frame, objectValue(frame.program.later), UNKNOWN_INDEX, kept, site);
}

/** What it throws reaches no `catch` around the call that set it up. */
function run(frame: Frame, call: Invocation, { callback, args }: Deferred): void {
  const { result } = frame.attempt(() => callBack(frame, call, callback, args));
  waitFor(frame, result);
}

/** Runs it for the holders that it has. Its carriers have been reported as escaping. */
function runLate(frame: Frame, call: Invocation, deferred: Deferred): void {
  const { heap, terms } = frame;
  const kept = joinAll([deferred.callback, ...deferred.args]);
  const taints = taintsIn(heap, kept, "reach");
  if (taints.length && !taints.some(mayHold)) return;
  const start = (): void =>
    frame.with({ terms: { ...terms, isLate: true }, repeats: true }, () => run(frame, call, deferred));
  start();
  runAgainLater(frame, call.site, kept, start);
}

/** The executor of a promise that one of these callbacks settles. */
function executorSettledBy({ cx }: Frame, { written = [] }: Invocation, callback: Value): Node | undefined {
  // As in `setTimeout(resolve, 10, value)`.
  const named = written.flatMap((argument) => (is(argument, cx.K.Identifier) ? variableAt(cx, argument) : []));
  return callback.objects
    .flatMap(({ traits: { target } }) => (target?.kind === "body" ? capturesOf(cx, target.fn) : named))
    .find(({ declaration, owner }) => is(declaration, cx.K.Parameter) && owner && isExecutor(cx, owner))?.owner;
}

/** Whether it lasts only as long as a promise, which the scope may wait for. */
function endsWithPromise(frame: Frame, call: Invocation, deferred: Deferred, kept: Value, isOwn: boolean): boolean {
  const { cx, heap, workspace } = frame;
  const until =
    (isOwn ? executorSettledBy(frame, call, deferred.callback) : undefined) ?? functionThatOutlasts(cx, call.node);
  if (!until) return false;
  run(frame, call, deferred);
  runAgainLater(frame, call.site, kept, () => run(frame, call, deferred));
  const carriers = taintsIn(heap, kept, "reach").filter(mayCarry);
  const action = { kind: "listen", until, isExecutor: isExecutor(cx, until) } as const;
  if (until === workspace.fn && !action.isExecutor) useLater(frame, call.site, carriers);
  else frame.record(action, call.site, [taintValue(carriers)]);
  return true;
}

/** Gives the handle by which it can be ended. */
export function defer(
  frame: Frame,
  how: NonNullable<Behaviour["defers"]>,
  call: Invocation,
  deferred: Deferred,
): Value {
  const { cx, heap, workspace, position } = frame;
  const { node, receiver } = call;
  const kept = joinAll([deferred.callback, ...deferred.args]);
  const hasCarriers = frame.mayHaveCarriers && taintsIn(heap, kept, "reach").some(mayCarry);
  const isOwnEmitter =
    receiver.objects.length > 0 && receiver.objects.every(({ kind, owner }) => owner && kind !== "input");
  if (hasCarriers && endsWithPromise(frame, call, deferred, kept, how === "once" || isOwnEmitter)) return NOTHING;
  runLate(frame, call, deferred);
  if (!hasCarriers || !workspace.fn || !mayCancel(cx, workspace.fn) || !call.isSingle) {
    // One that settles a promise ends with it, whatever it is given later.
    if (hasCarriers || !(receiver.objects.length || executorSettledBy(frame, call, deferred.callback)))
      escape(frame, call, kept);
    return NOTHING;
  }
  const handle = frame.object("made", `timer ${idOf(node)}`);
  const slot = frame.slotFor(`deferral ${idOf(node)}`);
  frame.extra(deferralsOf).set(node, { ...deferred, slot, call, handle, position });
  heap.set(slot, kept);
  // Whatever may end it must be followed.
  handle.isOfInterest = true;
  return objectValue(handle);
}

function end(frame: Frame, deferral: Deferral): void {
  // It may have run by then.
  if (frame.heap.get(deferral.slot) !== NOTHING) run(frame, deferral.call, deferral);
  frame.heap.set(deferral.slot, NOTHING);
}

/** Whether a call such as `off` names the emitter, the event and the function of one such as `on`. */
function removes({ cx }: Frame, call: Invocation, { call: added, callback }: Deferral): boolean {
  const [emitter, otherEmitter] = [call, added].map(({ name }) =>
    name && isAccess(cx.K, name) ? dottedName(cx.K, name.expression) : undefined,
  );
  const [event, otherEvent] = [call, added].map(
    ({ written: [first] = [] }) => first && (literalKeyOf(cx, first) ?? dottedName(cx.K, first)),
  );
  if (!emitter || emitter !== otherEmitter || (call.args.length > 0 && (!event || event !== otherEvent))) return false;
  const listener = call.args[1]?.objects.filter(({ traits }) => traits.target);
  return !listener || (listener.length === 1 && callback.objects.some((object) => object === listener[0]));
}

/** Ends the timer that a value is, if it can be only one. */
export function endTimer(frame: Frame, timer: Value): void {
  if (!hasDeferrals(frame)) return;
  const [deferral, other] = [...frame.extra(deferralsOf).values()].filter(({ handle }) =>
    timer.objects.includes(handle),
  );
  if (deferral && !other) end(frame, deferral);
}

export function cancel(frame: Frame, call: Invocation): void {
  endTimer(frame, call.args[0] ?? NOTHING);
  for (const deferral of frame.extra(deferralsOf).values()) if (removes(frame, call, deferral)) end(frame, deferral);
}

/** For a function such as `cleanUp`, which ends timers of the function around it. */
export function runCancels(frame: Frame, fn: Node): void {
  const { cx } = frame;
  for (const node of hasDeferrals(frame) ? cancelsIn(cx, fn) : []) {
    const written = argumentsOf(node).map((argument) => unwrap(cx.K, argument));
    const args = written.map((argument) =>
      is(argument, cx.K.Identifier) ? readVariable(frame, variableAt(cx, argument), argument) : NOTHING,
    );
    cancel(frame, { ...callAt(siteAt(node), args), name: unwrap(cx.K, node.expression), written });
  }
}

/** What is still open in a state in which the function ends has escaped. */
export function abandonDeferrals(frame: Frame, state: State): void {
  frame.heap.inState(state, () => {
    for (const { slot, call, position } of frame.extra(deferralsOf).values()) {
      frame.position = position;
      escape(frame, call, frame.heap.get(slot));
    }
  });
}
