// What a function can tell apart in its inputs. The rest is one part, so that a large object costs it little:
//
//   const port = (settings) => settings.http.port;
//   port({ db: { password: key }, mail: { auth: { pass: key } }, http });    // two secrets, and one input for both

import { BASE } from "../../flow/graph.js";
import type { Cell } from "../heap/heap.js";
import { RANGE } from "../heap/interest.js";
import { ANY_PROPERTY, CAPTURED, HIDDEN, INSIDE, isInternal, nameIn } from "../heap/keys.js";
import { childOf, undoubted } from "../heap/objects.js";
import { mayCarry, NOTHING, taintValue, type HeapObject, type Value } from "../heap/values.js";
import { FOLLOWS, isData, isInText, taintsIn, type View } from "../heap/visibility.js";
import type { Frame } from "./frame.js";
import { CALLABLE, hooksIn } from "./hooks.js";

/** A function cannot read the variables of a closure that it is given. */
function isClosedOver(input: HeapObject, key: string): boolean {
  return key.startsWith(CAPTURED) && input.key !== BASE && !(input.key === "self" && input.depth === 1);
}

/** Whether a function has read this key of an input so far, or may find it without reading it. */
export function isInSight({ children }: HeapObject, key: string): boolean {
  const name = nameIn(key);
  return !!children?.has(name) || !!children?.has(ANY_PROPERTY) || isInternal(key) || isInText(name) || !isData(key);
}

/** Whether a value is plain data with holders in it, so that nothing but those can concern a function that gets it. */
function hasOnlyHolders(frame: Frame, value: Value): boolean {
  const { heap, isRough } = frame;
  const isSpecial = (object: HeapObject): boolean =>
    (!isRough && undoubted(object).range > RANGE.ofHolder) || hooksIn(frame, object).some((hook) => hook !== CALLABLE);
  const hasMore = ({ taints, objects }: Value): boolean => taints.some(mayCarry) || objects.some(isSpecial);
  return heap.hasTaint(value) && !heap.search(value, FOLLOWS.reach, hasMore);
}

/** The cell that stands for a cell which the callee does not look into. Missing if it has to get the cell itself. */
export function outOfSight(frame: Frame, input: HeapObject, [key, value]: Cell): Cell | undefined {
  const taints = (view: View): Value => taintValue(taintsIn(frame.heap, value, view));
  if (isClosedOver(input, key)) return [CAPTURED, taints("reach")];
  if (isInSight(input, key) || !hasOnlyHolders(frame, value)) return undefined;
  const marks = key.slice(nameIn(key).length);
  const printed = taints("print");
  if (printed !== NOTHING) return [INSIDE + marks, printed];
  const hidden = taints("use");
  return hidden === NOTHING ? [CAPTURED, taints("reach")] : [INSIDE + HIDDEN + marks, hidden];
}

/** What a callee reads of one of this function's own inputs, this function's callers have to bring. */
export function readLikewise(object: HeapObject, input: HeapObject): void {
  for (const key of object.kind === "input" && object.traits.input?.hasRest ? (input.children?.keys() ?? []) : [])
    if (key === ANY_PROPERTY || !isInternal(key)) childOf(object, nameIn(key));
}

/** Changes whenever a function has come to read more of the inputs of which callers have left something out. */
export function sightOf(inputs: readonly HeapObject[]): number {
  const all = new Set(inputs);
  for (const { traits } of all) for (const part of traits.input?.parts.values() ?? []) all.add(part);
  return [...all].reduce(
    (count, { traits, children }) => count + (traits.input?.hasRest ? (children?.size ?? 0) : 0),
    0,
  );
}
