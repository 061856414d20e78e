// Objects that are made from the properties of others.

import { wantedChildrenOf } from "../heap/interest.js";
import { ANY_PROPERTY, CLASS, EVERY_NAME, HIDDEN, isInternal, nameIn, ORIGINALS, UNKNOWN_NAME } from "../heap/keys.js";
import { ANY_ELEMENT, ERROR_OF } from "../heap/keys.js";
import { isPlaceholder, undoubted } from "../heap/objects.js";
import type { Cell } from "../heap/heap.js";
import type { Site } from "../heap/trails.js";
import { joinAll, mayBeObject, mayCarry, NOTHING, objectsValue, objectValue, taintValue } from "../heap/values.js";
import { valueWith, type HeapObject, type Value } from "../heap/values.js";
import { isPrinted } from "../heap/visibility.js";
import type { Frame } from "./frame.js";
import { computedParts } from "./showing.js";

/** A value's enumerable properties. Those of a secret are under every name. */
export function propertiesOf(frame: Frame, { taints, objects }: Value, site: Site): Cell[] {
  const whole = taints.filter((taint) => mayCarry(taint) || mayBeObject(taint));
  const cells: Cell[] = whole.length ? [[UNKNOWN_NAME + EVERY_NAME, taintValue(whole)]] : [];
  for (const object of objects) {
    if (object.traits.isPromise) continue;
    for (const cell of frame.heap.everyCellOf(object)) if (isPrinted(cell[0])) cells.push(cell);
    if (object.hasAmbiguousKeys && frame.heap.matters(objectValue(object)))
      cells.push(...computedParts(frame, object, site));
  }
  return cells;
}

/** What was not seen being put into an original is only fetched once it is wanted of the copy. */
function wantedPartsOf({ heap }: Frame, from: Value, copy: HeapObject): Cell[] {
  return wantedChildrenOf(copy).flatMap(([key, { reference }]): Cell[] => {
    const { objects } = heap.read(objectsValue(from.objects), key, reference);
    const unseen = objects.filter((object) => !heap.hasTaint(objectValue(object)));
    return [[key === ANY_PROPERTY || key === ANY_ELEMENT ? UNKNOWN_NAME : key, objectsValue(unseen)]];
  });
}

/** `{ ...from }`, without the names in `except`. */
export function copyProperties(
  frame: Frame,
  from: Value,
  into: HeapObject,
  site: Site,
  except: readonly string[] = [],
): void {
  for (const [key, value] of [...propertiesOf(frame, from, site), ...wantedPartsOf(frame, from, into)]) {
    const plain = key.includes(ERROR_OF) && !key.includes(HIDDEN) ? nameIn(key) : key;
    if (key !== CLASS && !except.includes(nameIn(key))) frame.heap.addToCell(into, plain, value);
  }
}

/**
 * One object that stands for several, but lacks some keys. A variable that may be one of several objects gets it in
 * their place, as it is not known which of them lost the key.
 *
 *   const request = retry ? last : first;
 *   delete request.token;
 *   console.log(request);    // clean, though `first` and `last` are not
 */
export function lacking(frame: Frame, value: Value, name: string, change: (cell: Cell) => Value): Value {
  const { heap } = frame;
  const originals = value.objects.filter((object) => !object.traits.isPromise && heap.hasTaint(objectValue(object)));
  if (!originals.length) return value;
  const copy = frame.object("made", `lacking ${name}`);
  const cells = originals.filter((object) => object !== copy).flatMap((object) => heap.everyCellOf(object));
  const own = originals.includes(copy) ? heap.cellsOf(copy) : [];
  for (const [key] of heap.cellsOf(copy)) heap.setCell(copy, key, NOTHING);
  for (const cell of [...cells, ...own])
    heap.addToCell(copy, cell[0], isInternal(cell[0]) && !cell[0].includes(") ") ? cell[1] : change(cell));
  const others = originals.filter((object) => object !== copy);
  for (const [key, part] of wantedPartsOf(frame, objectsValue(others), copy)) heap.addToCell(copy, key, part);
  heap.addToCell(copy, ORIGINALS, objectsValue(others.filter((object) => !isPlaceholder(object))));
  for (const { owner, traits } of others.map(undoubted)) if (owner) (traits.copies ??= new Set()).add(copy);
  return joinAll([
    valueWith(
      value.taints,
      value.objects.filter((object) => !originals.includes(object)),
    ),
    objectValue(copy),
  ]);
}

/** The same, for a value that has lost what was at a path. */
export function withoutPath(frame: Frame, value: Value, [first, ...rest]: readonly string[]): Value {
  return lacking(frame, value, String(rest.length), ([key, part]) => {
    if (nameIn(key) !== first) return part;
    return rest.length ? withoutPath(frame, part, rest) : NOTHING;
  });
}
