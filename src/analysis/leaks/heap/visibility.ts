// Which parts of a value each way of looking at it finds.

import { KEYS } from "../../flow/graph.js";
import type { Heap } from "./heap.js";
import { GETTER, HIDDEN, IN_USE, INSIDE, isElement, isInternal, nameIn, ORIGINALS, RESOLVED } from "./keys.js";
import { SETTER, UNKNOWN_NAME } from "./keys.js";
import { sharedHolderIn } from "./objects.js";
import { distinct, type HeapObject, type Taint, type Value } from "./values.js";

/**
 * `string`: as a template sees it. `json`: as `JSON.stringify` does. `print`: as a logger does. `use`: as a package
 * does that reads hidden properties too. `reach`: all that it keeps alive, also through closures.
 */
export type View = "string" | "json" | "print" | "use" | "reach";

/** What the text of an error or a URL is made from. */
const IN_TEXT = new Set(["message", "name", "username", "password", "pathname", "search", "hash", "searchParams"]);

export function isData(key: string): boolean {
  if (key.includes(GETTER) || key.includes(SETTER)) return false;
  return !isInternal(key) || isElement(key) || key === KEYS || key === RESOLVED || nameIn(key) === INSIDE;
}

export function isPrinted(key: string): boolean {
  return isData(key) && !key.includes(HIDDEN) && (!key.startsWith("#") || key === KEYS);
}

export function isInText(key: string): boolean {
  const name = nameIn(key);
  return isPrinted(key) && (isElement(key) || IN_TEXT.has(name) || name === UNKNOWN_NAME || key === RESOLVED);
}

export const FOLLOWS: Readonly<Record<View, (key: string) => boolean>> = {
  string: isInText,
  json: isPrinted,
  print: isPrinted,
  use: isData,
  reach: (key) => key !== ORIGINALS && key !== IN_USE,
};

/** The taints in a value, without running any of its code. */
export function taintsIn(heap: Heap, value: Value, view: View): readonly Taint[] {
  if (!value.objects.length) return value.taints;
  const found: Taint[] = [];
  // A shared place has no carriers, and one holder stands for all.
  const skips = (object: HeapObject): boolean => {
    const holder = view === "reach" && heap.hasHolderForSure(object) ? sharedHolderIn(object) : undefined;
    if (holder) found.push(holder);
    return !!holder;
  };
  heap.search(
    value,
    FOLLOWS[view],
    ({ taints }) => {
      for (const taint of taints) found.push(taint);
      return false;
    },
    skips,
  );
  return distinct(found);
}

export function objectsIn(heap: Heap, value: Value, view: View): readonly HeapObject[] {
  const found = new Set<HeapObject>();
  heap.search(value, FOLLOWS[view], ({ objects }) => {
    for (const object of objects) found.add(object);
    return false;
  });
  return [...found];
}
