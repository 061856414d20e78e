// Emitters. One keeps its listeners and what has been emitted, so that the two meet in either order.
//
//   bus.on("token", (token) => console.log(token));
//   bus.emit("token", key);

import type { Behaviour } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { EMITTED, LISTENERS, RESOLVED, TARGET, UNKNOWN_NAME } from "../heap/keys.js";
import { isPlaceholder } from "../heap/objects.js";
import { join, mayCarry, NOTHING, objectsValue, objectValue, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { keyChoiceOf, type KeyChoice } from "../questions/names.js";
import { argumentsFrom, packArguments } from "./arguments.js";
import { keyIn, placementsOf, readUnder } from "./computed-keys.js";
import { defer } from "./deferrals.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { promiseAt, runAgainLater } from "./promises.js";
import { functionsIn, type BodilessCall } from "./results.js";
import { store } from "./stores.js";
import { chunksOf } from "./streams.js";

/** Which event an argument names. */
function eventOf({ cx }: Frame, { written }: Invocation, index: number): KeyChoice {
  const name = written?.[index];
  return name ? keyChoiceOf(cx, name) : {};
}

function keep(frame: Frame, call: Invocation, family: string, event: KeyChoice, value: Value): void {
  for (const [name, part] of placementsOf(frame, event, value))
    store(frame, objectsValue(call.receiver.objects), keyIn(family, name), part, call.site);
}

function find(frame: Frame, call: Invocation, emitter: Value, family: string, event: KeyChoice): Value {
  const step = { key: undefined, node: call.node };
  return readUnder(frame, objectsValue(emitter.objects), event, family, step, call.site);
}

/** The arguments that a listener gets: those that have been emitted, and a stream's chunks. */
function argumentsFor(frame: Frame, call: Invocation, emitter: Value, event: KeyChoice): Value[] {
  const { heap } = frame;
  const emitted = find(frame, call, emitter, EMITTED, event);
  const chunks = event.names?.includes("data") ? chunksOf(frame, emitter, call.site) : NOTHING;
  return ["0", "1", "2", "3"].map((index) => join(heap.read(emitted, index), index === "0" ? chunks : NOTHING));
}

export function listen(frame: Frame, how: NonNullable<Behaviour["defers"]>, call: BodilessCall): Value {
  const { heap } = frame;
  const { receiver } = call;
  const event = eventOf(frame, call, 0);
  const callback = functionsIn(call.args[1] ?? argumentsFrom(frame, call), true);
  // Nothing but the program's own calls makes a plain emitter emit.
  const isPlain =
    receiver.objects.some(({ kind }) => kind === "made") &&
    receiver.objects.every((one) => (one.kind === "made" && one.owner) || isPlaceholder(one));
  const hasCarriers = frame.mayHaveCarriers && taintsIn(heap, callback, "reach").some(mayCarry);
  if (isPlain || !hasCarriers) keep(frame, call, LISTENERS, event, callback);
  const args = argumentsFor(frame, call, receiver, event);
  if (!isPlain && !args.some((argument) => taintsIn(heap, argument, "reach").some(mayCarry)))
    return defer(frame, how, call, { callback, args });
  if (args.some((argument) => heap.hasTaint(argument)))
    frame.perhaps(() => frame.runner.call(frame, callback, callAt(call.site, args)));
  return hasCarriers && !isPlain ? defer(frame, how, call, { callback, args: [] }) : NOTHING;
}

/** For `emit(name, …args)`. Without `isNamed`, as for `dispatchEvent(event)`, any listener may get the arguments. */
export function emit(frame: Frame, call: BodilessCall, isNamed: boolean, name?: string): Value {
  const { heap, runner } = frame;
  const event = name ? { names: [name] } : isNamed ? eventOf(frame, call, 0) : { names: [UNKNOWN_NAME] };
  const args = packArguments(frame, call, Number(isNamed), `emitted ${idOf(call.node)}`);
  keep(frame, call, EMITTED, event, args);
  // A shared emitter's listeners find the arguments where they are added.
  const own = objectsValue(call.receiver.objects.filter(({ owner }) => owner));
  const listeners = own === NOTHING ? NOTHING : find(frame, call, own, LISTENERS, event);
  if (heap.matters(args) || heap.matters(listeners)) {
    const inner = { ...callAt(call.site, [], call.receiver), spread: args };
    frame.with({ repeats: true }, () => frame.perhaps(() => runner.call(frame, listeners, inner)));
  }
  return NOTHING;
}

/** For `once(emitter, name)`, whose promise gives the arguments, and `on(emitter, name)`, which gives many lists. */
export function awaitEvent(frame: Frame, call: BodilessCall): Value {
  const { heap } = frame;
  const [emitter = NOTHING] = call.args;
  const promise = promiseAt(frame, call.site);
  const lists = frame.object("made", `events ${idOf(call.node)}`);
  const collect = (): void => {
    const emitted = find(frame, call, emitter, EMITTED, eventOf(frame, call, 1));
    heap.addToCell(call.result.isThenable ? promise : lists, call.result.isThenable ? RESOLVED : "0", emitted);
  };
  collect();
  if (!call.result.isThenable) {
    const listener = frame.object("made", `collector ${idOf(call.node)}`, { builtin: "collect" });
    heap.addToCell(listener, TARGET, objectValue(lists));
    keep(frame, { ...call, receiver: emitter }, LISTENERS, eventOf(frame, call, 1), objectValue(listener));
  }
  runAgainLater(frame, call.site, emitter, collect);
  return objectValue(call.result.isThenable ? promise : lists);
}
