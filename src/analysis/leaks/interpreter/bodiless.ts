// Calls that have neither a body nor an entry in a model.

import { parametersOf } from "../../calls/references.js";
import { passagesOf, type Passage } from "../../calls/signatures.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized } from "../../program/context.js";
import { is } from "../../syntax/syntax.js";
import { UNKNOWN_INDEX } from "../heap/keys.js";
import { doubted } from "../heap/objects.js";
import {
  changed,
  join,
  joinAll,
  mayBeObject,
  mayCarry,
  NOTHING,
  objectsValue,
  objectsWhere,
  objectValue,
} from "../heap/values.js";
import { passing, taintValue, type Taint, type Value } from "../heap/values.js";
import { objectsIn, taintsIn } from "../heap/visibility.js";
import { argumentsFrom } from "./arguments.js";
import type { Frame } from "./frame.js";
import { settled, waitFor } from "./promises.js";
import { callBack, copyResult, functionsIn, madeBy, type BodilessCall } from "./results.js";
import { clone } from "./reflection.js";
import { show } from "./showing.js";
import { store } from "./stores.js";

const passagesThrough = memoized((cx, declaration: Node) => passagesOf(cx, declaration));

/** What the receiver itself is made from. A client or an error is not: its methods give clean results. */
function ownTaints(frame: Frame, { receiver, callee }: BodilessCall): readonly Taint[] {
  const own = join(receiver, taintValue(callee.taints));
  const text = taintsIn(frame.heap, own, "string").filter(
    (taint) => taint.doubt?.reason !== "client" || (!mayBeObject(taint) && own.taints.includes(taint)),
  );
  return [...taintsIn(frame.heap, own, "use").filter(mayCarry), ...text];
}

function promisesIn({ heap }: Frame, value: Value): Value {
  return objectsValue(objectsIn(heap, value, "print").filter(({ traits }) => traits.isPromise));
}

/** What the arguments have where a signature has one type parameter. With `keepsParts`, one that is it comes as it is. */
function taken(frame: Frame, { takes }: Passage, values: readonly Value[], last: number, keepsParts: boolean): Value {
  const { heap } = frame;
  return joinAll(
    values.map((value, index) => {
      const places = takes[Math.min(index, last)] ?? [];
      if ((places === "itself" || places === "alike") && keepsParts) return value;
      const parts = typeof places === "string" ? value : joinAll(places.map((key) => heap.read(value, key)));
      // Where it ends up is not known, so each object with a secret in it may be the result itself.
      const inside = objectsIn(heap, parts, "print").filter(
        (one) => one.traits.isPromise ?? heap.hasTaint(objectValue(one)),
      );
      const carriers = taintsIn(heap, parts, "reach").filter(mayCarry);
      return joinAll([taintValue(parts.taints), taintValue(carriers), objectsValue(inside)]);
    }),
  );
}

/** Runs a function's callbacks, and gives what its signature hands back. */
function followSignature(frame: Frame, declaration: Node | undefined, call: BodilessCall, fromReceiver: Value): Value {
  const { heap, cx, program } = frame;
  const passages = declaration ? passagesThrough(cx, declaration) : [];
  const parameters = declaration && passages.length ? parametersOf(cx, declaration) : [];
  const args = call.spread ? [...call.args, argumentsFrom(frame, call, call.args.length)] : call.args;
  const last = parameters.at(-1)?.dotDotDotToken ? parameters.length - 1 : Infinity;
  const data = args.map((argument) => objectsWhere(argument, ({ traits }) => !traits.target));
  const outputs = args.map((argument, index) => {
    const feeding = passages.filter(({ passes }) => passes[Math.min(index, last)]);
    const passed = joinAll([fromReceiver, ...feeding.map((passage) => taken(frame, passage, data, last, false))]);
    const callback = functionsIn(argument, feeding.length > 0 && heap.hasTaint(passed));
    if (!callback.objects.length) return argument;
    const target = callback.objects[0]?.traits.target;
    const outside = target?.kind === "body" && passed === NOTHING ? program.argumentsFromOutside(target.fn) : undefined;
    const result = callBack(frame, call, callback, outside ?? [passed, passed]);
    // It is trusted to wait for the work that its callback starts.
    waitFor(frame, result);
    // Where the parameter's whole type is a type parameter, the function itself may come back.
    const type = parameters[Math.min(index, last)]?.type;
    return is(type, cx.K.TypeReference) && !type.typeArguments ? join(argument, result) : result;
  });
  return joinAll(
    passages.map((passage) => {
      const { returns } = passage;
      const given = returns.length ? taken(frame, passage, outputs, last, returns !== "whole") : NOTHING;
      // A merge gives a new object, so what is written to that is not in its arguments.
      const isCopied = given !== NOTHING && typeof returns === "string" && passage.takes.includes("alike");
      const value = isCopied ? clone(frame, call, given) : given;
      const noted = passing(value, { node: call.node, verb: "handed back", by: call.name });
      if (typeof returns === "string" || noted === NOTHING) return noted;
      const object = madeBy(frame, call, "", "unknown");
      for (const key of returns) heap.addToCell(object, key, settled(frame, noted).value);
      return join(objectValue(object), promisesIn(frame, noted));
    }),
  );
}

/** The functions inside an options object, such as `{ onError }`, are called too. */
function runNestedCallbacks(frame: Frame, call: BodilessCall): void {
  const { heap } = frame;
  const given = argumentsFrom(frame, call);
  const nested = objectsIn(heap, given, "print").filter(
    (object) => object.traits.target && !given.objects.includes(object),
  );
  for (const callback of nested.map(objectValue)) {
    if (heap.matters(callback)) frame.attempt(() => callBack(frame, call, callback, []));
  }
}

/** A function of the language copies whatever it is given. */
export function callLanguage(frame: Frame, call: BodilessCall): Value {
  const view = call.result.isPrimitive ? "string" : "print";
  const given = join(call.receiver, argumentsFrom(frame, call));
  const taints = show(frame, join(given, taintValue(call.callee.taints)), view, call.site);
  const fed = taintValue(changed(taints, { isString: false }));
  const results = call.args.map((argument) => callBack(frame, call, functionsIn(argument), [fed, fed]));
  return copyResult(frame, call, [...taints, ...show(frame, joinAll(results), view, call.site)]);
}

export function callBySignature(frame: Frame, declaration: Node | undefined, call: BodilessCall): Value {
  const own = ownTaints(frame, call);
  const handedBack = followSignature(frame, declaration, call, taintValue(own));
  runNestedCallbacks(frame, call);
  return join(handedBack, copyResult(frame, call, own, false));
}

/** A function of the platform without an entry may pass on what it gets, to its result and to its receiver. */
export function callPlatform(frame: Frame, declaration: Node | undefined, call: BodilessCall): Value {
  const given = taintValue(show(frame, argumentsFrom(frame, call), "print", call.site));
  const guess = doubted(given, { reason: "unlisted", node: call.name ?? call.node });
  // A module, or an object of the platform's own such as `process`, is not what keeps it.
  const receiver = objectsWhere(
    call.receiver,
    ({ kind, owner, traits }) => !!owner || kind !== "unseen" || !!traits.shared?.cells.size,
  );
  store(frame, receiver, UNKNOWN_INDEX, guess, call.site);
  const callbacks = guess === NOTHING ? [] : call.args.map((argument) => functionsIn(argument));
  for (const callback of callbacks) callBack(frame, call, callback, [guess, guess]);
  const result = callBySignature(frame, declaration, call);
  return join(result, copyResult(frame, call, guess.taints, false));
}
