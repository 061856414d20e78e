// Promises: work that may go on after the call that starts it.

import type { Behaviour } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { ANY_KEY, CLEAN, functionsOf, join, joinAll, siteAt, valueOf, without, type Value } from "../heap/values.js";
import { runCancels } from "./deferrals.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { madeBy } from "./results.js";

export function reasonsIn({ heap }: Frame, promise: Value): Value {
  return joinAll(heap.promisesIn(promise).flatMap((thing) => (thing.kind === "rejection" ? thing.reason : [])));
}

function construct(frame: Frame, { node, args: [executor = CLEAN] }: Invocation): Value {
  const { heap } = frame;
  const [resolve, reject] = ["resolve", "reject"].map((name) => heap.fresh(`${name} ${idOf(node)}`));
  if (!resolve || !reject) return CLEAN;
  const work = frame.asPromise(node, () => frame.callBack(node, executor, [valueOf(resolve), valueOf(reject)]));
  const rejection = frame.rejection(node, heap.cell(reject, ANY_KEY));
  return joinAll([heap.cell(resolve, ANY_KEY), rejection, valueOf(...heap.promisesIn(work))]);
}

function chain(frame: Frame, method: "then" | "catch" | "finally", call: Invocation): Value {
  const { heap } = frame;
  const { node, receiver } = call;
  const [first = CLEAN, second = CLEAN] = call.args;
  const [onValue, onError, onEither] = { then: [first, second], catch: [CLEAN, first], finally: [CLEAN, CLEAN, first] }[
    method
  ];
  const value = without(receiver, "pending", "rejection");
  const reasons = reasonsIn(frame, receiver);
  const run = (handler: Value | undefined, argument: Value, otherwise: Value): Value =>
    handler && handler !== CLEAN ? frame.asPromise(node, () => frame.callBack(node, handler, [argument])) : otherwise;
  for (const target of functionsOf(onEither ?? CLEAN)) runCancels(frame, target);

  const trail = heap.carried(join(argumentsIn(call), value));
  return joinAll([
    run(onValue, value, value),
    run(onError, reasons, frame.rejection(node, reasons)),
    valueOf(...heap.promisesIn(run(onEither, CLEAN, CLEAN))),
    trail ? frame.pending(siteAt(node), trail) : CLEAN,
  ]);
}

function settle(frame: Frame, call: Invocation): Value {
  const { heap } = frame;
  const promises = heap.read(argumentsIn(call), ANY_KEY);
  const outcome = madeBy(frame, { ...call, isSingle: false });
  heap.addToCell(outcome, "value", without(promises, "pending", "rejection"));
  heap.addToCell(outcome, "reason", reasonsIn(frame, promises));
  return heap.container(`settled ${idOf(call.node)}`, valueOf(outcome));
}

export function runPromiseBehaviour(
  frame: Frame,
  behaviour: NonNullable<Behaviour["promise"]>,
  call: Invocation,
): Value {
  if (behaviour === "reject") return frame.rejection(call.node, argumentsIn(call));
  if (behaviour === "settle") return settle(frame, call);
  return behaviour === "executor" ? construct(frame, call) : chain(frame, behaviour, call);
}
