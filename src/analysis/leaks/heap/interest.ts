// Most objects never meet a secret, so calls and summaries leave them out. One that turns out to matter is *wanted*,
// and the code that left it out is analysed again.
//
//   const { writer, reader } = journal();   // skipped at first: no secret goes in
//   writer.lines.push(key);                 // wants `writer.lines`, so `journal` is followed
//   console.log(reader.lines);              // the same array

import { CONTENT, matchOf, RESOLVED } from "./keys.js";
import { childOf, sharedFactsOf, undoubted } from "./objects.js";
import { hasReached, STAGE } from "./owners.js";
import { type HeapObject, type Value } from "./values.js";

/** How many keys below an object a wanted part may be, and still be sought under that object's other names. */
const MAX_DISTANCE = 3;

/** Through how many calls inside one another an object is sought. */
export const RANGE = {
  /** For a carrier, and for a function that has a secret of its own. */
  unlimited: Infinity,
  /** Where this does not find the function, declarations do. */
  ofFunction: 12,
  /** A service's settings reach nearly all of it, and so would a search for their other names. */
  ofHolder: 7,
  /** Code that is followed roughly seeks only the functions that it gives a holder to, and those only nearby. */
  rough: 2,
} as const;

/** Tells those who have looked at a shared object that there is more to it. */
export function tellReaders(object: HeapObject): void {
  for (const reader of sharedFactsOf(object)?.readers ?? []) reader.noticeWrite();
}

function spreadInSharedPlace(object: HeapObject): void {
  const facts = sharedFactsOf(object);
  if (!facts) return;
  const { onInterest, original } = facts;
  onInterest?.();
  tellReaders(object);
  for (const member of original ? (original.traits.role?.members ?? [original]) : [])
    if (copyInterest(object, member, 1)) member.owner?.noticeChange();
  for (const [key, { all }] of facts.cells) passInterest(object, key, all);
}

/** How far the function that has an object is ready to seek it. */
function rangeGranted({ owner, traits }: HeapObject, range: number): number {
  if (!hasReached(STAGE.rough, owner)) return range;
  // A function that matters is never given up, as it may be the one that logs.
  if (hasReached(STAGE.folded, owner) && !traits.input?.hooks.size) return 0;
  return range === RANGE.unlimited && owner?.isVital ? range : Math.min(range, RANGE.rough);
}

/** Says whether that is news. */
export function want(wanted: HeapObject, asked: number): boolean {
  const object = undoubted(wanted);
  const range = rangeGranted(object, asked);
  if (object.range >= range) return false;
  object.range = range;
  for (let outer: HeapObject | undefined = object; outer; outer = outer.parent) {
    outer.isOfInterest = true;
    outer.traits.toldTo?.clear();
    outer.greatestRange = Math.max(outer.greatestRange, range);
  }
  if (object.owner) object.owner.lookAgain();
  else for (let outer: HeapObject | undefined = object; outer; outer = outer.parent) spreadInSharedPlace(outer);
  return true;
}

/** The children that are wanted, or that lead to something wanted. */
export function wantedChildrenOf(object: HeapObject): [key: string, child: HeapObject][] {
  return object.isOfInterest ? [...(object.children ?? [])].filter(([, child]) => child.isOfInterest) : [];
}

function hasWantedWithin(object: HeapObject, distance: number): boolean {
  if (distance < 0 || object.range > 0) return distance >= 0;
  return wantedChildrenOf(object).some(
    ([key, child]) => child !== object && hasWantedWithin(child, key === CONTENT ? distance : distance - 1),
  );
}

/** Wants of `to` whatever is wanted of `from`. Says whether any of that is news. */
export function copyInterest(from: HeapObject, to: HeapObject, calls: 0 | 1 = 0): boolean {
  if (from.greatestRange <= calls || !rangeGranted(to, from.greatestRange)) return false;
  const told = (from.traits.toldTo ??= new Set());
  const listener = undoubted(to).id * 2 + calls;
  if (told.has(listener)) return false;
  told.add(listener);
  let isNews = false;
  const seen = new Set<string>();
  const pairs: [HeapObject, HeapObject, number][] = [[from, undoubted(to), 0]];
  for (const [source, target, distance] of pairs) {
    if (source === target) continue;
    isNews = want(target, source.range - calls) || isNews;
    for (const [key, child] of wantedChildrenOf(source)) {
      const further = key === CONTENT ? distance : distance + 1;
      if (child.greatestRange <= calls || !hasWantedWithin(child, MAX_DISTANCE - further)) continue;
      // A promise counts as the value that it gives.
      const next = key === RESOLVED && target.key === RESOLVED ? target : childOf(target, key, child.reference);
      const pair = `${child.id} ${next.id}`;
      if (!seen.has(pair)) pairs.push([child, next, further]);
      seen.add(pair);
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

/** A holder's other names are not sought by guesses. */
function isFoundUnder(key: string, read: string, { greatestRange }: HeapObject): boolean {
  const match = matchOf(read, key);
  return match === "yes" || (match === "perhaps" && greatestRange > RANGE.ofHolder);
}

/** What goes under a key is wanted as that key is. */
export function passInterest(object: HeapObject, key: string, value: Value): HeapObject[] {
  return wantedChildrenOf(object).flatMap(([read, child]) =>
    isFoundUnder(key, read, child) ? shareInterest(child, value) : [],
  );
}

export function isKeyOfInterest(object: HeapObject, key: string): boolean {
  return wantedChildrenOf(object).some(([read, child]) => isFoundUnder(key, read, child));
}
