// Masks the guarded values in a graph of objects, by copying. Only an error at the root is ever changed.

import { attempt } from "../attempt.js";
import type { Redactor } from "../scan/redactor.js";
import { setPart } from "./copy.js";
import { maskPrimitive } from "./mask-parts.js";
import type { Part } from "./part.js";
import { isObject } from "./read.js";
import { Scrubbing } from "./scrubbing.js";

/** A deep copy. Secrets, functions, and objects with hidden state that show no value, are shared with it. */
export function scrubValue(value: unknown, redactor: Redactor): unknown {
  if (!isObject(value)) return maskPrimitive(value, redactor);
  const scrubbing = new Scrubbing(value, "data", redactor);
  scrubbing.spread();
  scrubbing.cutOffCrowds();
  return scrubbing.copy(({ kind }) => kind !== "kept" && kind !== "opaque" && kind !== "native");
}

/**
 * The value itself if it holds nothing guarded, and otherwise a copy of as much as leads to what does. What could not be
 * read counts as holding a value, unless the caller `trustsUnread`, having another way to check.
 */
export function scrubSparingly(value: unknown, redactor: Redactor, trustsUnread = false): unknown {
  if (!isObject(value)) return maskPrimitive(value, redactor);
  const scrubbing = new Scrubbing(value, "data", redactor);
  if ((trustsUnread && !scrubbing.hasValue) || !scrubbing.spread()) return value;
  scrubbing.cutOffCrowds();
  return scrubbing.copy(() => false);
}

/** Replaces the error's own properties by scrubbed copies. What cannot be changed is replaced whole. */
export function scrubError(error: unknown, redactor: Redactor): unknown {
  if (!isObject(error)) return maskPrimitive(error, redactor);
  const scrubbing = new Scrubbing(error, "error", redactor);
  const { root } = scrubbing;
  if (!scrubbing.spread(root)) return error;
  scrubbing.cutOffCrowds(root);
  const { shape } = root;
  if (shape && !shape.isCut && ["error", "object", "opaque"].includes(shape.kind)) {
    scrubbing.copy(() => false, root);
    const mend = (part: Part, index: number): boolean => replace(error, shape.parts[index] as Part, part);
    if (scrubbing.partsOf(root).every(mend)) return error;
  }
  scrubbing.spread();
  return scrubbing.copy(() => false);
}

/** Whether the error now has `part` in place of `old`. */
function replace(error: object, old: Part, part: Part): boolean {
  if (part.key === old.key && Object.is(part.value, old.value)) return true;
  const key = old.key as PropertyKey;
  const change = (): boolean => {
    if (part.key !== key) return Reflect.deleteProperty(error, key) && setPart(error, "error", part);
    // A sealed error takes a new value, but no new attributes.
    if (setPart(error, "error", part) || Reflect.defineProperty(error, key, { value: part.value })) return true;
    // From Node 22 on, the stack has a getter and a setter.
    return key === "stack" && Reflect.set(error, key, part.value) && Reflect.get(error, key) === part.value;
  };
  return attempt(change)?.value === true;
}
