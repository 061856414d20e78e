// Turns a value into text, or iterates over it. Both may run the value's own code:
//
//   const lazy = { toString: () => key };
//   console.log(`${lazy}`);

import type { Node } from "../../compiler/compiler.js";
import { ANY_ELEMENT, GETTER, isElement, nameIn, PROXY_HANDLER, REJECTED, TARGET, UNKNOWN_NAME } from "../heap/keys.js";
import type { Site } from "../heap/trails.js";
import { distinct, join, joinAll, NOTHING, objectsValue, objectsWhere, objectValue } from "../heap/values.js";
import type { HeapObject, Taint, Value } from "../heap/values.js";
import { FOLLOWS, taintsIn, type View } from "../heap/visibility.js";
import { HOOKS, INSPECTORS, ITERATORS, TO_STRING } from "../questions/classes.js";
import { callAt, type Frame } from "./frame.js";
import { CALLABLE, hooksIn } from "./hooks.js";
import { canRequest, request } from "./requests.js";

/** The methods whose result a view shows. The first list's take the place of the object's own properties. */
const SHOWN_BY: Partial<Record<View, readonly [instead: readonly string[], beside: readonly string[]]>> = {
  string: [TO_STRING, []],
  json: [["toJSON"], []],
  // A logger may inspect an object, or serialise it.
  print: [INSPECTORS, ["toJSON"]],
  use: [[], [...TO_STRING, "toJSON"]],
};

function callHook(frame: Frame, object: HeapObject, name: string, site: Site): Value {
  return frame.runner.callMethod(frame, name, callAt(site, [], objectValue(object)));
}

/** What an object's own getters and its proxy handler give. */
export function computedParts(frame: Frame, object: HeapObject, site: Site): [name: string, value: Value][] {
  const { heap, runner } = frame;
  return heap.cellsOf(object).flatMap(([key, value]): [string, Value][] => {
    if (key.includes(GETTER)) return [[nameIn(key), runner.call(frame, value, callAt(site, [], objectValue(object)))]];
    if (key !== PROXY_HANDLER) return [];
    const trap = joinAll(value.objects.map((handler) => heap.stored(handler, "get")));
    return [[UNKNOWN_NAME, runner.call(frame, trap, callAt(site, [heap.cell(object, TARGET)], value))]];
  });
}

function hasHookFor(hooks: readonly string[], view: View): boolean {
  const named = SHOWN_BY[view]?.flat() ?? [];
  return hooks.some((hook) => named.includes(hook) || (view !== "string" && hook !== CALLABLE && !HOOKS.has(hook)));
}

/** The taints that a view of a value shows. With `names`, only those properties are shown. */
export function show(
  frame: Frame,
  value: Value,
  view: View,
  site: Site,
  names?: ReadonlySet<string>,
): readonly Taint[] {
  const { heap } = frame;
  if (!value.objects.length || view === "reach") return taintsIn(heap, value, view);
  if (!heap.matters(value)) return [];
  const [instead, beside] = SHOWN_BY[view] ?? [[], []];
  const [taints, objects]: [Taint[], Set<HeapObject>] = [[], new Set()];
  const add = (part: Value): void => {
    taints.push(...part.taints);
    for (const object of part.objects) objects.add(object);
  };
  const isShown = (key: string): boolean =>
    FOLLOWS[view](key) && (!names || isElement(key) || names.has(nameIn(key)) || nameIn(key) === UNKNOWN_NAME);

  add(value);
  for (const object of objects) {
    const hooks = hooksIn(frame, object);
    const runsCode = hasHookFor(hooks, view);
    const operands = [objectValue(object)];
    if (runsCode && object.kind === "input" && canRequest(frame, { kind: "show", view }, operands, site)) {
      taints.push(...request(frame, { kind: "show", view }, operands, site).taints);
      continue;
    }
    const own =
      runsCode && object.kind !== "input" ? [...instead, ...beside].filter((name) => hooks.includes(name)) : [];
    for (const name of own) add(callHook(frame, object, name, site));
    if (own.some((name) => instead.includes(name) && name !== "valueOf")) continue;
    const computed = runsCode && view !== "string" ? computedParts(frame, object, site) : [];
    for (const [key, part] of [...(names ? heap.everyCellOf(object) : heap.cellsOf(object)), ...computed])
      if (isShown(key)) add(part);
  }
  return distinct(taints);
}

function iterateOwn(frame: Frame, object: HeapObject, name: string, site: Site): Value {
  const { heap } = frame;
  const iterator = callHook(frame, object, name, site);
  const written = objectsWhere(iterator, (one) => one.kind === "made" && !one.traits.isPromise);
  const steps = frame.runner.callMethod(frame, "next", callAt(site, [], objectsValue(written.objects)));
  return join(heap.read(iterator, ANY_ELEMENT), heap.read(steps, "value"));
}

/** What the iterators that objects have of their own give. It leaves those objects out of `rest`. */
export function iterate(frame: Frame, value: Value, site: Site): { own: Value; rest: Value } {
  const { heap } = frame;
  const found: Value[] = [];
  const rest = objectsWhere(value, (object) => {
    // A generator throws as it is iterated.
    if (object.traits.isPromise) frame.raise(heap.stored(object, REJECTED), site);
    const hasCode = !!object.slots || !object.owner || !!object.traits.input?.hooks.size;
    const name = hasCode ? hooksIn(frame, object).find((hook) => ITERATORS.includes(hook)) : undefined;
    if (!name) return true;
    const operands = [objectValue(object)];
    if (object.kind !== "input") found.push(iterateOwn(frame, object, name, site));
    else if (canRequest(frame, { kind: "iterate" }, operands, site))
      found.push(request(frame, { kind: "iterate" }, operands, site));
    else return true;
    return false;
  });
  return { own: found.length ? joinAll(found) : NOTHING, rest };
}

export function elementsOf(frame: Frame, value: Value, site: Site, reference?: Node): Value {
  const { own, rest } = iterate(frame, value, site);
  return join(own, frame.heap.read(rest, ANY_ELEMENT, reference));
}
