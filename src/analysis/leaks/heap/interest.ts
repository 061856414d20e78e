// Most objects never meet a secret, so calls and summaries leave them out. One that turns out to matter is *wanted*,
// and the code that left it out is analysed again.
//
//   const { writer, reader } = journal();   // skipped at first: no secret goes in
//   writer.lines.push(key);                 // wants `writer.lines`, so `journal` is followed
//   console.log(reader.lines);              // the same array

import { matchOf, RESOLVED } from "./keys.js";
import { childOf, sharedFactsOf, undoubted } from "./objects.js";
import type { HeapObject, Value } from "./values.js";

/** Tells those who have looked at a shared object that there is more to it. */
export function tellReaders(object: HeapObject): void {
  for (const reader of sharedFactsOf(object)?.readers ?? []) reader.noticeChange();
}

function spreadInSharedPlace(object: HeapObject): void {
  const facts = sharedFactsOf(object);
  if (!facts) return;
  const { onInterest, original } = facts;
  onInterest?.();
  tellReaders(object);
  if (original && copyInterest(object, original)) original.owner?.noticeChange();
  for (const [key, written] of facts.cells) for (const value of written.values()) passInterest(object, key, value);
}

/** Says whether that is news. */
export function want(wanted: HeapObject): boolean {
  const object = undoubted(wanted);
  if (object.isWanted) return false;
  object.isWanted = true;
  for (let outer: HeapObject | undefined = object; outer; outer = outer.parent) outer.isOfInterest = true;
  if (object.owner) object.owner.lookAgain();
  else for (let outer: HeapObject | undefined = object; outer; outer = outer.parent) spreadInSharedPlace(outer);
  return true;
}

/** The children that are wanted, or that lead to something wanted. */
export function wantedChildrenOf(object: HeapObject): [key: string, child: HeapObject][] {
  return object.isOfInterest ? [...(object.children ?? [])].filter(([, child]) => child.isOfInterest) : [];
}

/** Wants of `to` whatever is wanted of `from`. Says whether any of that is news. */
export function copyInterest(from: HeapObject, to: HeapObject): boolean {
  if (!from.isOfInterest) return false;
  let isNews = false;
  const seen = new Set<string>();
  const pairs: [HeapObject, HeapObject][] = [[from, undoubted(to)]];
  for (const [source, target] of pairs) {
    if (source === target) continue;
    if (source.isWanted) isNews = want(target) || isNews;
    for (const [key, child] of wantedChildrenOf(source)) {
      const next = childOf(target, key, child.reference, child.isFolded);
      const pair = child.isFolded ? `${child.id} ${next.id}` : undefined;
      if (pair === undefined || (!seen.has(pair) && seen.add(pair))) pairs.push([child, next]);
    }
  }
  return isNews;
}

/** Wants of a value whatever is wanted of the object that stands in for it. Gives the objects for which that is news. */
export function shareInterest(standIn: HeapObject, { objects }: Value): HeapObject[] {
  if (!standIn.isOfInterest) return [];
  return objects.filter((object) => {
    const isAwaited = object.traits.isPromise && !standIn.traits.isPromise;
    return copyInterest(standIn, isAwaited ? childOf(undoubted(object), RESOLVED) : object);
  });
}

/** What goes under a key is wanted as that key is. */
export function passInterest(object: HeapObject, key: string, value: Value): HeapObject[] {
  return wantedChildrenOf(object).flatMap(([read, child]) =>
    matchOf(read, key) === "no" ? [] : shareInterest(child, value),
  );
}

export function isKeyOfInterest(object: HeapObject, key: string): boolean {
  return wantedChildrenOf(object).some(([read]) => matchOf(read, key) !== "no");
}
