// A promise counts as the value that it gives. An object beside that value says how it may reject, whether its work
// still uses a secret, and what it is resolved with later.

import { idOf } from "../../program/context.js";
import { IN_USE, REJECTED, RESOLVED } from "../heap/keys.js";
import { undoubted } from "../heap/objects.js";
import type { Site } from "../heap/trails.js";
import { join, joinAll, mayCarry, NOTHING, objectsValue, objectsWhere, objectValue } from "../heap/values.js";
import { taintValue, type HeapObject, type Taint, type Value } from "../heap/values.js";
import { FOLLOWS, objectsIn } from "../heap/visibility.js";
import type { Frame } from "./frame.js";

const isPromise = ({ traits }: HeapObject): boolean => !!traits.isPromise;

export function promiseAt(frame: Frame, site: Site): HeapObject {
  return frame.object("made", `promise ${idOf(site.origin)}`, { isPromise: true });
}

export function rejection(frame: Frame, site: Site, reason: Value): Value {
  if (!frame.heap.matters(reason)) return NOTHING;
  const promise = promiseAt(frame, site);
  frame.heap.addToCell(promise, REJECTED, reason);
  return objectValue(promise);
}

/** Runs something whose exceptions turn into a rejection of its result. */
export function asPromise(frame: Frame, site: Site, run: () => Value): Value {
  const { result, error } = frame.attempt(run);
  return join(result, rejection(frame, site, error));
}

/** Work that uses carriers later, which is fine if its promise is awaited or returned. */
export function pending(frame: Frame, site: Site, taints: readonly Taint[]): Value {
  const carriers = taints.filter(mayCarry);
  if (!carriers.length) return NOTHING;
  const promise = frame.object("made", `pending ${idOf(site.origin)}`, { isPromise: true, pending: site });
  frame.heap.addToCell(promise, IN_USE, taintValue(carriers));
  if (!frame.pendings.has(promise)) frame.pendings.set(promise, false);
  return objectValue(promise);
}

/** The unfinished work in a value, at any depth. */
export function pendingIn(frame: Frame, value: Value): Value {
  if (!frame.pendings.size) return NOTHING;
  return objectsValue(objectsIn(frame.heap, value, "reach").filter((object) => frame.pendings.has(object)));
}

export function waitFor(frame: Frame, value: Value): void {
  for (const promise of pendingIn(frame, value).objects) frame.pendings.set(promise, true);
}

export interface Settled {
  readonly value: Value;
  readonly reason: Value;
  /** The promises themselves. */
  readonly promises: readonly HeapObject[];
}

/** What a value gives once it has settled. A promise may be resolved with another. */
export function settled({ heap }: Frame, given: Value): Settled {
  const promises = new Set(given.objects.filter(isPromise));
  if (!promises.size) return { value: given, reason: NOTHING, promises: [] };
  const [values, reasons]: [Value[], Value[]] = [[given], []];
  for (const promise of promises) {
    const isOpen = !promise.traits.pending;
    const value = isOpen ? heap.read(objectValue(promise), RESOLVED) : NOTHING;
    values.push(value);
    reasons.push(heap.stored(promise, REJECTED));
    for (const inner of value.objects) if (isPromise(inner)) promises.add(inner);
  }
  const value = objectsWhere(joinAll(values), (object) => !isPromise(object));
  return { value, reason: joinAll(reasons), promises: [...promises].map(undoubted) };
}

/** Notes that the function still uses the carriers in a value after it has waited. */
export function useLater(frame: Frame, site: Site, taints: readonly Taint[]): void {
  const carriers = taints.filter(mayCarry);
  if (carriers.length) frame.record({ kind: "resume" }, site, [taintValue(carriers)]);
}

function contentsSeenBy({ heap }: Frame, given: Value): string {
  const contents: string[] = [];
  heap.search(given, FOLLOWS.reach, ({ taints }, object) => {
    for (const { id } of taints) contents.push(`${object?.id ?? ""} ${id}`);
    return false;
  });
  return contents.sort().join();
}

/**
 * Has something that runs later run again when the function waits or ends, if what it was given has changed by then.
 *
 *   setTimeout(() => console.log(options));
 *   options.token = token;
 */
export function runAgainLater(frame: Frame, site: Site, given: Value, run: () => void): void {
  const { instruction, position, terms } = frame;
  const name = `${position} ${idOf(site.origin)}`;
  const all = join(frame.jobs.get(name)?.given ?? NOTHING, given);
  const runInPlace = (): void => {
    const outer = { instruction: frame.instruction, position: frame.position };
    Object.assign(frame, { instruction, position });
    frame.with({ terms: { ...terms, scopes: [] }, repeats: true, catcher: () => undefined }, () => frame.perhaps(run));
    Object.assign(frame, outer);
  };
  frame.jobs.set(name, { given: all, run: runInPlace, lastSeen: contentsSeenBy(frame, all) });
  frame.worksLater = true;
}

/** One job may feed another, so they run until none has news. */
export function runJobs(frame: Frame): void {
  for (let hasRun = true; hasRun;) {
    hasRun = false;
    for (const [name, job] of [...frame.jobs]) {
      const contents = contentsSeenBy(frame, job.given);
      if (!contents || contents === job.lastSeen) continue;
      job.run();
      frame.jobs.set(name, { ...job, lastSeen: contentsSeenBy(frame, job.given) });
      hasRun = true;
    }
  }
}
