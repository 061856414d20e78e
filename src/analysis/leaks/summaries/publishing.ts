// Copies what a function puts into shared places to where every other function can see it, in any order.
//
//   const sessions: Session[] = [];
//   export const signIn = () => sessions.push({ token: key.handOver() });
//   export const dump = () => console.log(sessions);

import { isKeyOfInterest, passInterest, RANGE, tellReaders, want } from "../heap/interest.js";
import { ANY_ELEMENT, ANY_PROPERTY, IN_USE, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { doubted, newObject, rootOf, sharedFactsOf, undoubted } from "../heap/objects.js";
import { changed, isInput, join, joinAll, NOTHING, objectValue, taintValue } from "../heap/values.js";
import type { HeapObject, Owner, Taint, Value } from "../heap/values.js";
import { isBehaviour, isOwn, type Holdings } from "./snapshots.js";

function isOwnHolder({ origin, isHeld }: Taint): boolean {
  return isHeld && !isInput(origin);
}

function isNewsItself(object: HeapObject): boolean {
  const { traits, owner, greatestRange } = undoubted(object);
  return !!traits.isActive || (!owner && (greatestRange > RANGE.ofHolder || !!traits.shared?.hasNews));
}

/** Whether a value matters whatever the function's callers give it. */
export function isNews({ taints, objects }: Value): boolean {
  return taints.some(({ origin }) => !isInput(origin)) || objects.some(isNewsItself);
}

function spreadNews(object: HeapObject): void {
  const facts = sharedFactsOf(object);
  if (!facts || facts.hasNews) return;
  facts.hasNews = true;
  tellReaders(object);
  // Whoever else has a name for it must say so.
  if (!facts.original) want(object, RANGE.ofHolder);
  sharedFactsOf(rootOf(object))?.onInterest?.();
  for (const container of facts.containers ?? []) spreadNews(container);
}

function write(object: HeapObject, key: string, value: Value, writer: Owner): void {
  const facts = sharedFactsOf(object);
  const written = facts?.cells.get(key) ?? new Map<Owner, Value>();
  const known = written.get(writer) ?? NOTHING;
  const all = join(known, value);
  if (!facts || all === known) return;
  facts.cells.set(key, written.set(writer, all));
  passInterest(object, key, value);
  tellReaders(object);
  for (const inner of value.objects.map(undoubted)) {
    const innerFacts = sharedFactsOf(inner);
    if (innerFacts) (innerFacts.containers ??= new Set()).add(object);
  }
  if (isNews(value)) spreadNews(object);
  sharedFactsOf(rootOf(object))?.onInterest?.();
  const { parent } = object;
  const ownKey = { [ANY_PROPERTY]: UNKNOWN_NAME, [ANY_ELEMENT]: UNKNOWN_INDEX }[object.key] ?? object.key;
  if (parent) write(parent, ownKey, objectValue(object), writer);
}

function twinOf(object: HeapObject): HeapObject {
  const { traits } = object;
  const { target, builtin, boundCount, isPromise, variable } = traits;
  const shared = { cells: new Map(), readers: new Set<Owner>(), original: object };
  traits.twin ??= newObject(object.kind === "unknown" ? "unknown" : "made", undefined, {
    target,
    builtin,
    boundCount,
    isPromise,
    variable,
    shared,
  });
  traits.twin.reference ??= object.reference;
  traits.twin.traits.isActive ||= traits.isActive;
  return traits.twin;
}

export class Publisher {
  private readonly leadsToNews: (value: Value) => boolean;
  private readonly done = new Set<HeapObject>();
  private readonly open: HeapObject[] = [];

  constructor(
    private readonly writer: Owner,
    private readonly holdings: Holdings,
  ) {
    this.leadsToNews = holdings.leadingTo(
      (value) => value.taints.some(isOwnHolder) || value.objects.some(isNewsItself),
    );
  }

  private sharedFor(object: HeapObject): Value {
    const { doubtOf } = object.traits;
    if (doubtOf) return doubted(this.sharedFor(doubtOf.object), doubtOf.doubt);
    if (!isOwn(object)) return object.owner ? NOTHING : objectValue(object);
    if (!this.done.has(object)) this.open.push(object);
    this.done.add(object);
    return objectValue(twinOf(object));
  }

  private writeCell(place: HeapObject, key: string, { taints, objects }: Value): void {
    const isWanted = isKeyOfInterest(place, key) || (isBehaviour(key) && !!sharedFactsOf(place)?.original);
    const kept = objects.filter((object) => isWanted || this.leadsToNews(objectValue(object)));
    const holders = changed(taints.filter(isOwnHolder), { readUnder: undefined });
    write(place, key, joinAll([taintValue(holders), ...kept.map((object) => this.sharedFor(object))]), this.writer);
  }

  /** Publishes a value under a key of a shared object, and all that it leads to. */
  publish(place: HeapObject, key: string, value: Value): void {
    this.writeCell(place, key, value);
    for (let object = this.open.pop(); object; object = this.open.pop()) {
      for (const [, name, cell] of this.holdings.cells.get(object) ?? [])
        if (name !== IN_USE) this.writeCell(twinOf(object), name, cell);
    }
  }
}
