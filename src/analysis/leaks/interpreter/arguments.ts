// The arguments of a call, where some may come from a spread.

import { wantedChildrenOf } from "../heap/interest.js";
import { ANY_ELEMENT, isElement, isIndex, nameIn, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { join, joinAll, NOTHING, objectValue, taintValue, type HeapObject, type Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";

/** Elements that are copied beyond it lose their positions. */
const MAX_POSITION = 16;

export function argumentAt({ heap }: Frame, { args, spread }: Invocation, index: number): Value | undefined {
  return args[index] ?? (spread && heap.read(spread, String(index - args.length)));
}

/** The arguments from an index on. */
export function argumentsFrom({ heap }: Frame, { args, spread }: Invocation, index = 0): Value {
  return join(joinAll(args.slice(index)), spread ? heap.read(spread, ANY_ELEMENT) : NOTHING);
}

/** Copies elements into an array. `offset` is added to their positions, which are lost without it. */
export function copyElements({ heap }: Frame, from: Value, into: HeapObject, given: number | undefined): void {
  // In a loop, `list = [first, ...list]` would move the elements on without end.
  const offset = from.objects.includes(into) ? undefined : given;
  heap.addToCell(into, UNKNOWN_INDEX, taintValue(from.taints));
  for (const [key, value] of from.objects.flatMap((object) => (object.traits.isPromise ? [] : heap.cellsOf(object)))) {
    const name = nameIn(key);
    const position = isIndex(name) && offset !== undefined ? Number(name) + offset : undefined;
    if (position === undefined || position > MAX_POSITION) {
      if (isElement(key) || name === UNKNOWN_NAME) heap.addToCell(into, UNKNOWN_INDEX, value);
    } else if (position >= 0) heap.addToCell(into, position ? String(position) : "0", value);
  }
  // What was not seen being put into the original is only fetched once it is wanted of the copy.
  for (const [key] of wantedChildrenOf(into)) {
    const position = isIndex(key) && offset !== undefined ? Number(key) - offset : undefined;
    if (position === undefined ? key !== ANY_ELEMENT && !isIndex(key) : position < 0) continue;
    const { objects } = heap.read(from, position === undefined ? ANY_ELEMENT : String(position));
    const unseen = objects.filter((object) => !heap.hasTaint(objectValue(object)));
    heap.addToCell(into, position === undefined ? UNKNOWN_INDEX : key, joinAll(unseen.map(objectValue)));
  }
}

/** The arguments from an index on, as the array that a rest parameter gets. */
export function packArguments(frame: Frame, call: Invocation, index: number, name: string): Value {
  const array = frame.object("made", `arguments ${name} ${index}`);
  array.isSingle = call.isSingle;
  call.args.slice(index).forEach((value, at) => frame.heap.addToCell(array, String(at), value));
  if (call.spread) copyElements(frame, call.spread, array, call.args.length - index);
  return objectValue(array);
}

/** The same call without its first arguments. */
export function withoutArguments(frame: Frame, call: Invocation, count: number): Pick<Invocation, "args" | "spread"> {
  if (!call.spread || call.args.length >= count) return { args: call.args.slice(count), spread: call.spread };
  return { args: [], spread: packArguments(frame, call, count, "rest") };
}
