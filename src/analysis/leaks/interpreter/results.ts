// The new values that a call without a body makes.

import type { Holding } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { isAccess } from "../../syntax/syntax.js";
import { ERROR_OF, EVERY_NAME, HIDDEN, INSIDE, isElement, nameIn, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { changed, join, joinAll, mayCarry, NOTHING, objectsValue, objectValue, passing } from "../heap/values.js";
import { taintValue, type HeapObject, type Taint, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { kindOf, type Kind } from "../questions/kinds.js";
import { argumentsFrom } from "./arguments.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { CALLABLE } from "./hooks.js";
import { rejection, waitFor } from "./promises.js";
import { show } from "./showing.js";

/** A call of a function without a body. */
export interface BodilessCall extends Invocation {
  readonly result: Kind;
  /** The function as a value. */
  readonly callee: Value;
}

export function madeBy(frame: Frame, call: Invocation, part = "", kind: HeapObject["kind"] = "made"): HeapObject {
  const object = frame.object(kind, `made by ${idOf(call.node)} ${kind} ${part}`);
  object.isSingle = call.isSingle && !frame.repeats;
  return object;
}

/** A new array, or another container of unnamed elements. */
export function container(frame: Frame, call: Invocation, elements: Value, part = "elements"): Value {
  const object = madeBy(frame, call, part);
  frame.heap.addToCell(object, UNKNOWN_INDEX, elements);
  return objectValue(object);
}

/** An object of which nothing is known, so that what is put into it later can be followed. */
export function cleanResult(frame: Frame, call: BodilessCall): Value {
  if (call.result.isPrimitive) return NOTHING;
  const object = madeBy(frame, call, "", "unknown");
  if (call.name) object.reference = call.node;
  return objectValue(object);
}

/** A number made from text is clean. One made from a number that is the secret is that secret still. */
function keepsNumber({ cx, heap }: Frame, { name, written = [], args, receiver, result }: BodilessCall): boolean {
  if (!result.isNumeric) return false;
  if (heap.hasTaint(receiver)) return !!name && isAccess(cx.K, name) && kindOf(cx, name.expression).isNumeric;
  return written.some((argument, index) => heap.hasTaint(args[index] ?? NOTHING) && kindOf(cx, argument).isNumeric);
}

/** A result made from taints, such as an encoding of the secret or an object that keeps it. */
export function copyResult(frame: Frame, call: BodilessCall, taints: readonly Taint[], mayBeNumber = true): Value {
  const { isScalar, isPrimitive } = call.result;
  if (isScalar && !(mayBeNumber && taints.length && keepsNumber(frame, call))) return NOTHING;
  const copies = taintValue(changed(taints, { isString: isPrimitive }));
  return join(passing(copies, { node: call.node, verb: "copied", by: call.name }), cleanResult(frame, call));
}

/** An error's message has the texts that it is made from. The objects that it is given are its cause. */
export function errorResult(frame: Frame, call: BodilessCall, isStandard: boolean): Value {
  const { heap } = frame;
  const error = madeBy(frame, call, "error");
  const put = (name: string, value: Value): void => heap.addToCell(error, name + ERROR_OF, value);
  const [first = argumentsFrom(frame, call)] = call.args;
  const given = argumentsFrom(frame, call);
  const texts = changed([...show(frame, first, "string", call.site), ...given.taints], { isString: true });
  const message = passing(taintValue(texts), { node: call.node, verb: "copied", by: call.name });
  for (const name of ["message", "stack"]) put(name, message);
  const cells = given.objects.flatMap((object) => heap.everyCellOf(object));
  for (const [key, value] of isStandard ? cells : [])
    put(
      isElement(key) ? "errors" : nameIn(key) === "cause" ? "cause" : INSIDE,
      isElement(key) ? objectsValue(first.objects) : value,
    );
  if (isStandard) return objectValue(error);
  // Where a package's error keeps an object is not known.
  put("cause", objectsValue(given.objects));
  put(UNKNOWN_NAME + EVERY_NAME, taintValue(taintsIn(heap, given, "print").filter(mayCarry)));
  return objectValue(error);
}

/** The object that a model's `holds` describes, with the value at each of its paths. */
function holderFrom(frame: Frame, call: Invocation, held: Value, holding: Holding, errorOf?: string): Value {
  const { heap } = frame;
  const { hiddenAt, result, error } = holding;
  const paths = errorOf === undefined ? result : error;
  if (!paths || paths.includes("")) return paths ? held : NOTHING;
  const name = errorOf === undefined ? "holder" : "failure";
  const root = madeBy(frame, call, name, "unknown");
  const hiddenDepth = hiddenAt === undefined ? -1 : hiddenAt.split(".").length - 1;
  for (const keys of paths.length ? paths.map((path) => path.split(".")) : [[INSIDE]]) {
    keys.reduce((outer, key, depth) => {
      const marks = (depth === hiddenDepth ? HIDDEN : "") + (!depth && errorOf !== undefined ? ERROR_OF + errorOf : "");
      const isLast = depth === keys.length - 1;
      const inner = isLast ? outer : madeBy(frame, call, `${name} ${keys.slice(0, depth + 1).join(".")}`, "unknown");
      heap.addToCell(outer, key + marks, isLast ? held : objectValue(inner));
      return inner;
    }, root);
  }
  return objectValue(root);
}

export interface Held {
  readonly result: Value;
  readonly error: Value;
}

export function hold(frame: Frame, holding: Holding, home: string, from: Value, call: Invocation): Held {
  const held = taintValue(changed(show(frame, from, "use", call.site), { isHeld: true, isString: false }));
  if (held === NOTHING) return { result: NOTHING, error: NOTHING };
  const by = { node: call.node, by: call.name };
  return {
    result: holderFrom(frame, call, passing(held, { ...by, verb: "kept in result" }), holding),
    error: holderFrom(frame, call, passing(held, { ...by, verb: "kept in errors" }), holding, home),
  };
}

/** The functions in a value that matter themselves. With `isFed`, also those that may be given something that does. */
export function functionsIn(value: Value, isFed = false): Value {
  return objectsValue(
    value.objects.filter(
      ({ traits, kind }) =>
        !!(traits.target ?? traits.builtin ?? traits.input?.hooks.has(CALLABLE)) || (isFed && kind !== "made"),
    ),
  );
}

/** Calls the functions that a function without a body is given. */
export function callBack(
  frame: Frame,
  call: Invocation,
  callee: Value,
  args: readonly Value[],
  receiver = NOTHING,
): Value {
  if (!callee.objects.length) return NOTHING;
  const { heap, runner } = frame;
  const isRelevant = [callee, receiver, ...args].some((value) => heap.matters(value));
  const inner = { ...callAt(call.site, args, receiver), departures: undefined };
  const placeholder = frame.heap.table.find(`${frame.position} result ${idOf(call.node)}`);
  return isRelevant || placeholder?.isOfInterest ? frame.perhaps(() => runner.call(frame, callee, inner)) : NOTHING;
}

/** Fails with an error in the way that the call does, runs its callbacks, and gives what that adds to its result. */
export function conclude(frame: Frame, call: BodilessCall, error: Value, runsCallbacks: boolean): Value {
  const isPromised = error !== NOTHING && call.result.isThenable;
  const isFed = !isPromised && error !== NOTHING;
  const callbacks = call.args.filter((argument, index) => {
    const written = call.written?.[index];
    const mayBeFunction = isFed && !!written && index === call.args.length - 1 && kindOf(frame.cx, written).isCallable;
    return runsCallbacks && (mayBeFunction || functionsIn(argument).objects.length > 0);
  });
  const results = callbacks.map((callback) =>
    callBack(frame, call, functionsIn(callback, isFed), [isFed ? error : NOTHING]),
  );
  // A known function is trusted to wait for the work that its callback starts.
  waitFor(frame, joinAll(results));
  if (isPromised) return rejection(frame, call.site, error);
  if (!callbacks.length) frame.raise(error, call.site);
  return NOTHING;
}
