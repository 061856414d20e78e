// Turns what a function was seen doing into effects, with only those of its objects that matter.

import { objectsThatMatter } from "../heap/containers.js";
import type { Heap } from "../heap/heap.js";
import { CLASS, GETTER, ORIGINALS, PROXY_HANDLER, SETTER, UNKNOWN_NAME } from "../heap/keys.js";
import { withoutGuesses } from "../heap/narrowing.js";
import { isPlaceholder, undoubted } from "../heap/objects.js";
import { isInput, joinAll, NOTHING, objectsWhere, type HeapObject, type Value } from "../heap/values.js";
import { isPrinted, taintsIn } from "../heap/visibility.js";
import type { Content, Effect } from "../interpreter/effects.js";
import type { Frame, Sighting } from "../interpreter/frame.js";
import { WRAPPED } from "../interpreter/reflection.js";
import { fixedFunctionsIn } from "../questions/callees.js";
import { HOOKS } from "../questions/classes.js";

/** Whether a key decides how its object behaves, and so goes wherever the object does. */
export function isBehaviour(key: string): boolean {
  return (
    key === CLASS ||
    key === PROXY_HANDLER ||
    key === WRAPPED ||
    HOOKS.has(key) ||
    key.includes(GETTER) ||
    key.includes(SETTER)
  );
}

export function isOwn(object: HeapObject): boolean {
  return !!object.owner && object.kind !== "input";
}

export function hasInput({ taints, objects }: Value): boolean {
  return taints.some(({ origin }) => isInput(origin)) || objects.some((object) => undoubted(object).kind === "input");
}

/** A placeholder stands for nothing, unless it has been written to or names a method such as `list.push`. */
function standsForNothing({ cx, heap }: Frame, object: HeapObject): boolean {
  if (!isPlaceholder(object) || (object.slots && heap.cellsOf(object).length)) return false;
  return !object.range || !object.reference || !fixedFunctionsIn(cx, object.reference).length;
}

/**
 * Whether an object has all the secrets that are under its unknown name under known names too. Code that rewrites
 * settings leaves such repeats behind, and each function that they pass through would multiply them.
 */
function onlyRepeats(heap: Heap, object: HeapObject): boolean {
  const unnamed = taintsIn(heap, heap.cell(object, UNKNOWN_NAME), "print");
  const named = heap.cellsOf(object).flatMap(([key, value]) => (key !== UNKNOWN_NAME && isPrinted(key) ? value : []));
  const origins = new Set(taintsIn(heap, joinAll(named), "print").map(({ origin }) => origin));
  return unnamed.length > 0 && unnamed.every(({ origin }) => origins.has(origin));
}

export function effectFrom(frame: Frame, { action, site, terms, values: seen, state }: Sighting): Effect {
  const { heap, isRough } = frame;
  const values =
    isRough && action.kind !== "sink" ? seen.map((value) => withoutGuesses(value, action.kind !== "store")) : seen;
  if (values.every(({ objects }) => !objects.length)) return { action, site, terms, values, contents: [] };
  return heap.inState(state, () => {
    const relevant = objectsThatMatter(heap, joinAll(values));
    for (const object of relevant) if (standsForNothing(frame, object)) relevant.delete(object);
    const isKept = (object: HeapObject): boolean => relevant.has(object);
    // A callback may write to anything that it is given.
    const kept = action.kind === "request" ? values : values.map((value) => objectsWhere(value, isKept));
    const objects = new Set(kept.flatMap((value) => value.objects.map(undoubted)));
    const contents: Content[] = [];
    for (const object of objects) {
      for (const key of isOwn(object) ? (object.slots?.keys() ?? []) : []) {
        if (isRough && (key === ORIGINALS || (key === UNKNOWN_NAME && onlyRepeats(heap, object)))) continue;
        const cell = isRough ? withoutGuesses(heap.cell(object, key), false) : heap.cell(object, key);
        const value = objectsWhere(cell, (inner) => isKept(inner) || (isBehaviour(key) && !isPlaceholder(inner)));
        heap.spend(value.objects.length);
        if (value !== NOTHING) contents.push([object, key, value]);
        for (const inner of value.objects) objects.add(undoubted(inner));
      }
    }
    return { action, site, terms, values: kept, contents };
  });
}

/** All that a function's own objects hold in any of its effects. */
export class Holdings {
  readonly cells = new Map<HeapObject, Content[]>();

  constructor(effects: readonly Effect[]) {
    for (const { action, values, contents } of effects) {
      const stored: Content[] = action.kind === "store" ? [[action.target, action.key, joinAll(values)]] : [];
      for (const content of [...contents, ...stored].filter(([object]) => isOwn(object))) {
        const known = this.cells.get(content[0]);
        if (known) known.push(content);
        else this.cells.set(content[0], [content]);
      }
    }
  }

  /** Gives a test of whether a value passes `test`, or has something inside it that does. */
  leadingTo(test: (value: Value) => boolean): (value: Value) => boolean {
    const found = new Set<HeapObject>();
    const containers = new Map<HeapObject, Set<HeapObject>>();
    for (const [object, contents] of this.cells) {
      for (const [, , value] of contents) {
        if (test(value)) found.add(object);
        for (const inner of value.objects.map(undoubted))
          containers.set(inner, (containers.get(inner) ?? new Set<HeapObject>()).add(object));
      }
    }
    for (const object of found) for (const container of containers.get(object) ?? []) found.add(container);
    return (value) => test(value) || value.objects.some((object) => found.has(undoubted(object)));
  }
}
