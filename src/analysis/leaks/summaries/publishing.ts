// Copies what a function puts into shared places to where every other function can see it, in any order.
//
//   const sessions: Session[] = [];
//   export const signIn = () => sessions.push({ token: key.handOver() });
//   export const dump = () => console.log(sessions);

import { memoized } from "../../program/context.js";
import { isClass } from "../../syntax/syntax.js";
import { isKeyOfInterest, passInterest, RANGE, tellReaders, want } from "../heap/interest.js";
import { ANY_ELEMENT, ANY_PROPERTY, CLASS, IN_USE, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { doubted, newObject, rootOf, sharedFactsOf, sharedHolderIn, undoubted } from "../heap/objects.js";
import type { Owner } from "../heap/owners.js";
import {
  changed,
  isInput,
  isOwnHolder,
  join,
  joinAll,
  NOTHING,
  objectValue,
  taintValue,
  type Taint,
} from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import type { Frame } from "../interpreter/frame.js";
import { isBehaviour, isOwn, type Holdings } from "./snapshots.js";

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

function spreadHolder(object: HeapObject, holder: Taint): void {
  const facts = sharedFactsOf(object);
  if (!facts || facts.holder) return;
  facts.holder = holder;
  for (const container of facts.containers ?? []) spreadHolder(container, holder);
}

function write(object: HeapObject, key: string, value: Value, writer: Owner): void {
  const facts = sharedFactsOf(object);
  if (!facts || value === NOTHING) return;
  const cell = facts.cells.get(key) ?? { all: NOTHING, first: writer, ofOthers: NOTHING };
  const { all, ofOthers, first } = cell;
  facts.cells.set(key, cell);
  cell.all = join(all, value);
  if (writer !== first) cell.ofOthers = join(ofOthers, value);
  if (cell.ofOthers !== ofOthers && first && facts.readers.has(first)) first.noticeWrite();
  if (cell.all === all) return;
  passInterest(object, key, value);
  tellReaders(object);
  for (const inner of value.objects.map(undoubted)) {
    const innerFacts = sharedFactsOf(inner);
    if (innerFacts) (innerFacts.containers ??= new Set()).add(object);
  }
  if (isNews(value)) spreadNews(object);
  const holder = [...value.taints, ...value.objects.map(sharedHolderIn)].find((taint) => taint && !taint.doubt);
  if (holder) spreadHolder(object, holder);
  sharedFactsOf(rootOf(object))?.onInterest?.();
  const { parent } = object;
  const ownKey = { [ANY_PROPERTY]: UNKNOWN_NAME, [ANY_ELEMENT]: UNKNOWN_INDEX }[object.key] ?? object.key;
  if (parent) write(parent, ownKey, objectValue(object), writer);
}

interface Kin {
  twin?: HeapObject;
}

/** By their class, or else by the object that they are copies of. */
const kinOf = memoized<object, Kin>(() => ({}));

/** `kin` is set where all objects of one kind have the same twin. */
function twinOf(object: HeapObject, kin: Kin | undefined): HeapObject {
  const { traits } = object;
  traits.twin ??= kin?.twin;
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
  if (kin) kin.twin ??= traits.twin;
  for (const member of traits.role?.members ?? []) member.traits.twin ??= traits.twin;
  traits.twin.reference ??= object.reference;
  traits.twin.traits.isActive ||= traits.isActive;
  return traits.twin;
}

export class Publisher {
  private readonly leadsToNews: (value: Value) => boolean;
  private readonly done = new Set<HeapObject>();
  private readonly open: HeapObject[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly holdings: Holdings,
  ) {
    this.leadsToNews = holdings.leadingTo(
      (value) => value.taints.some(isOwnHolder) || value.objects.some(isNewsItself),
    );
  }

  /** Each of a hundred callers would publish its own copy, and have every reader analysed again. */
  private twinOf(object: HeapObject): HeapObject {
    const { cx, isRough } = this.frame;
    if (!isRough || object.traits.twin) return twinOf(object, undefined);
    const target = this.holdings.cells.get(object)?.find(([, key]) => key === CLASS)?.[2].objects[0]?.traits.target;
    const own =
      object.traits.target?.kind === "body" && isClass(cx.K, object.traits.target.fn)
        ? object.traits.target.fn.members
        : undefined;
    return twinOf(object, kinOf(cx, own ?? (target?.kind === "body" ? target.fn : (object.traits.first ?? object))));
  }

  private sharedFor(object: HeapObject): Value {
    const { doubtOf } = object.traits;
    if (doubtOf) return doubted(this.sharedFor(doubtOf.object), doubtOf.doubt);
    if (!isOwn(object)) return object.owner ? NOTHING : objectValue(object);
    if (!this.done.has(object)) this.open.push(object);
    this.done.add(object);
    return objectValue(this.twinOf(object));
  }

  private writeCell(place: HeapObject, key: string, { taints, objects }: Value): void {
    const isWanted = isKeyOfInterest(place, key) || (isBehaviour(key) && !!sharedFactsOf(place)?.original);
    const kept = objects.filter((object) => isWanted || this.leadsToNews(objectValue(object)));
    const holders = changed(taints.filter(isOwnHolder), { readUnder: undefined });
    write(
      place,
      key,
      joinAll([taintValue(holders), ...kept.map((object) => this.sharedFor(object))]),
      this.frame.heap.table.owner,
    );
  }

  /** Publishes a value under a key of a shared object, and all that it leads to. */
  publish(place: HeapObject, key: string, value: Value): void {
    this.writeCell(place, key, value);
    this.writeOpenObjects();
  }

  /** Publishes objects under no key, and gives what stands for them. */
  share({ objects }: Value): Value {
    const twins = joinAll(objects.map((object) => this.sharedFor(object)));
    this.writeOpenObjects();
    return twins;
  }

  private writeOpenObjects(): void {
    for (let object = this.open.pop(); object; object = this.open.pop()) {
      for (const [, name, cell] of this.holdings.cells.get(object) ?? [])
        if (name !== IN_USE) this.writeCell(this.twinOf(object), name, cell);
    }
  }
}
