// `new Promise`, `then`, `Promise.all` and their kind.

import type { Behaviour } from "../../models/model.js";
import { isElement, isIndex, nameIn, REJECTED, RESOLVED, TARGET, UNKNOWN_INDEX } from "../heap/keys.js";
import { join, joinAll, NOTHING, objectsValue, objectValue, type HeapObject, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { argumentsFrom } from "./arguments.js";
import { runCancels } from "./deferrals.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { asPromise, pending, pendingIn, promiseAt, rejection, runAgainLater, settled } from "./promises.js";
import { callBack, container, madeBy } from "./results.js";
import { elementsOf } from "./showing.js";

function settler(frame: Frame, call: Invocation, builtin: "resolve" | "reject"): Value {
  const fn = madeBy(frame, call, builtin);
  fn.traits.builtin = builtin;
  frame.heap.addToCell(fn, TARGET, objectValue(promiseAt(frame, call.site)));
  return objectValue(fn);
}

/** The promise, beside what it has been resolved with so far. */
function withOutcome({ heap }: Frame, promise: HeapObject): Value {
  return join(heap.cell(promise, RESOLVED), objectValue(promise));
}

function construct(frame: Frame, call: Invocation): Value {
  const args = [settler(frame, call, "resolve"), settler(frame, call, "reject")];
  const work = asPromise(frame, call.site, () =>
    frame.runner.call(frame, call.args[0] ?? NOTHING, callAt(call.site, args)),
  );
  return join(withOutcome(frame, promiseAt(frame, call.site)), pendingIn(frame, work));
}

function withResolvers(frame: Frame, call: Invocation): Value {
  const result = madeBy(frame, call);
  frame.heap.addToCell(result, "promise", objectValue(promiseAt(frame, call.site)));
  for (const name of ["resolve", "reject"] as const) frame.heap.addToCell(result, name, settler(frame, call, name));
  return objectValue(result);
}

function chain(frame: Frame, method: "then" | "catch" | "finally", call: Invocation): Value {
  const { heap } = frame;
  const { site, receiver } = call;
  const [first = NOTHING, second = NOTHING] = call.args;
  const handlers = { then: [first, second], catch: [NOTHING, first], finally: [NOTHING, NOTHING, first] };
  const [onValue, onError, onEither = NOTHING] = handlers[method];
  const run = (handler: Value | undefined, argument: Value): Value | undefined =>
    handler?.objects.length ? asPromise(frame, site, () => callBack(frame, call, handler, [argument])) : undefined;
  const outcome = (): Value => {
    const { value, reason } = settled(frame, receiver);
    return joinAll([
      run(onValue, value) ?? value,
      run(onError, reason) ?? rejection(frame, site, reason),
      objectsValue(run(onEither, NOTHING)?.objects.filter(({ traits }) => traits.isPromise) ?? []),
    ]);
  };
  for (const { traits } of onEither.objects) if (traits.target?.kind === "body") runCancels(frame, traits.target.fn);

  const [result, promise] = [outcome(), promiseAt(frame, site)];
  const given = join(argumentsFrom(frame, call), receiver);
  runAgainLater(frame, site, given, () => heap.addToCell(promise, RESOLVED, outcome()));
  const used = frame.mayHaveCarriers
    ? taintsIn(heap, join(argumentsFrom(frame, call), settled(frame, receiver).value), "reach")
    : [];
  return joinAll([result, objectValue(promise), pending(frame, site, used), pendingIn(frame, receiver)]);
}

/** The elements of a list of promises, with their positions where those are known. */
function positioned(frame: Frame, call: Invocation): [key: string, value: Value][] {
  const list = call.args[0] ?? argumentsFrom(frame, call);
  const cells = list.objects.flatMap((object) => frame.heap.cellsOf(object)).filter(([key]) => isElement(key));
  const placed = cells.filter(([key]) => isIndex(nameIn(key)));
  const known = joinAll(placed.map(([, value]) => value));
  const all = elementsOf(frame, list, call.site);
  const others = {
    taints: all.taints.filter(({ id }) => !known.taints.some((taint) => taint.id === id)),
    objects: all.objects.filter((object) => !known.objects.includes(object)),
  };
  const unplaced = cells.filter(([key]) => !isIndex(nameIn(key))).map(([, value]) => value);
  return [
    ...placed.map(([key, value]): [string, Value] => [nameIn(key), value]),
    [UNKNOWN_INDEX, joinAll([others, ...unplaced])],
  ];
}

/** `Promise.all` and `Promise.allSettled`. */
function gather(frame: Frame, call: Invocation, keepsErrors: boolean): Value {
  const { heap } = frame;
  const [list, promise] = [madeBy(frame, call, "outcomes"), promiseAt(frame, call.site)];
  const collect = (): void => {
    for (const [key, element] of positioned(frame, call)) {
      const { value, reason } = settled(frame, element);
      const outcome = keepsErrors ? madeBy(frame, { ...call, isSingle: false }, `outcome ${key}`) : undefined;
      if (outcome) heap.addToCell(outcome, "value", value);
      heap.addToCell(outcome ?? promise, outcome ? "reason" : REJECTED, reason);
      heap.addToCell(list, key, outcome ? objectValue(outcome) : value);
    }
  };
  collect();
  runAgainLater(frame, call.site, argumentsFrom(frame, call), collect);
  return objectsValue([list, promise]);
}

/** `Promise.any` fails with one error that lists all the others. */
function firstFulfilled(frame: Frame, call: Invocation): Value {
  const elements = elementsOf(frame, call.args[0] ?? argumentsFrom(frame, call), call.site);
  const [error, promise] = [madeBy(frame, call, "aggregate error"), promiseAt(frame, call.site)];
  const collect = (): void => {
    const { value, reason } = settled(frame, elements);
    frame.heap.addToCell(error, "errors", container(frame, call, reason));
    frame.heap.addToCell(promise, RESOLVED, value);
  };
  frame.heap.addToCell(promise, REJECTED, objectValue(error));
  collect();
  runAgainLater(frame, call.site, elements, collect);
  return join(withOutcome(frame, promise), pendingIn(frame, elements));
}

export function runPromiseBehaviour(
  frame: Frame,
  behaviour: NonNullable<Behaviour["promise"]>,
  call: Invocation,
): Value {
  switch (behaviour) {
    case "reject":
      return rejection(frame, call.site, argumentsFrom(frame, call));
    case "executor":
      return construct(frame, call);
    case "resolvers":
      return withResolvers(frame, call);
    case "any":
      return firstFulfilled(frame, call);
    case "all":
    case "settle":
      return gather(frame, call, behaviour === "settle");
    default:
      return chain(frame, behaviour, call);
  }
}
