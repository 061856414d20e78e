// What the objects that one function can see hold at the current instruction.

import type { Node } from "../../compiler/compiler.js";
import { lookup, update, type IntMap } from "../../flow/int-map.js";
import { passInterest, RANGE, shareInterest } from "./interest.js";
import {
  ANY_ELEMENT,
  ANY_PROPERTY,
  CLASS,
  isAmbiguous,
  isIndex,
  isInternal,
  isWildcard,
  matchOf,
  nameIn,
} from "./keys.js";
import { ORIGINALS, REJECTED, RESOLVED } from "./keys.js";
import { isGuess } from "./narrowing.js";
import { childOf, doubted, sharedFactsOf, sharedHolderIn, undoubted, type ObjectTable } from "./objects.js";
import { hasReached, STAGE } from "./owners.js";
import { join, joinAll, mayBeObject, mayCarry, NOTHING, objectValue, taintValue, valueWith } from "./values.js";
import type { Doubt, HeapObject, Taint, Value } from "./values.js";

export type Cell = readonly [key: string, value: Value];
export type State = IntMap<Value>;

const NO_CELLS: readonly Cell[] = [];
const CHEAP_CELL = 8;

/** Every part of a secret is secret. A string that is only held has no parts worth following but its characters. */
function taintsOfPart(taints: readonly Taint[], key: string): readonly Taint[] {
  if (!taints.length || key === ANY_ELEMENT || isIndex(key)) return taints;
  if (isInternal(key) && !isWildcard(key) && !key.includes(") ")) return [];
  return taints.filter((taint) => mayCarry(taint) || mayBeObject(taint));
}

export class Heap {
  state: State;
  /** Which objects have been found to have a secret in them, in one state. */
  private tainted = { state: undefined as State, answers: new Map<HeapObject, boolean>() };

  constructor(
    readonly table: ObjectTable,
    /** A file's top level runs once, so it knows better than the shared places what it has put there itself. */
    private readonly runsOnce: boolean,
    readonly spend: (steps: number) => void,
    readonly allow: (steps: number) => void,
  ) {}

  newSlot(): number {
    return this.table.slotCount++;
  }

  get(slot: number | undefined): Value {
    return (slot === undefined ? undefined : lookup(this.state, slot)) ?? NOTHING;
  }

  set(slot: number, value: Value): void {
    this.state = update(this.state, slot, value === NOTHING ? undefined : value);
  }

  /** Looks at the heap as it was in another state. */
  inState<Result>(state: State, look: () => Result): Result {
    const current = this.state;
    this.state = state;
    const result = look();
    this.state = current;
    return result;
  }

  private slotsOf(object: HeapObject): Map<string, number> | undefined {
    return object.owner ? object.slots : this.table.sharedSlots.get(object);
  }

  /** What this function knows to be under exactly this key. */
  cell(object: HeapObject, key: string): Value {
    return this.get(this.slotsOf(object)?.get(key));
  }

  setCell(object: HeapObject, key: string, value: Value): void {
    let slots = this.slotsOf(object);
    if (value === NOTHING && !slots?.has(key)) return;
    if (!slots) {
      slots = new Map();
      if (object.owner) object.slots = slots;
      else this.table.sharedSlots.set(object, slots);
    }
    if (!slots.has(key)) slots.set(key, this.newSlot());
    object.hasAmbiguousKeys ||= isAmbiguous(key);
    this.spend(1 + value.objects.length);
    this.set(slots.get(key) as number, value);
    if (object.isOfInterest) this.passOn(passInterest(object, key, value));
  }

  addToCell(object: HeapObject, key: string, value: Value): void {
    const known = this.cell(object, key);
    const all = join(known, value);
    if (all !== known) this.setCell(object, key, all);
  }

  /** Empties a name, whatever marks its key has. */
  clearName(object: HeapObject, name: string): void {
    if (!object.hasAmbiguousKeys) this.setCell(object, name, NOTHING);
    else for (const [key, slot] of this.slotsOf(object) ?? []) if (nameIn(key) === name) this.set(slot, NOTHING);
  }

  /** Wants of a value, and of what is in it now, whatever is wanted of the object that stands in for it. */
  share(standIn: HeapObject, value: Value): void {
    this.passOn(shareInterest(standIn, value));
  }

  private passOn(news: HeapObject[]): void {
    for (const object of news) {
      const own = undoubted(object);
      if (own.owner) for (const [key, value] of this.cellsOf(own)) news.push(...passInterest(own, key, value));
    }
  }

  private addSharedCells(cells: Cell[], object: HeapObject, skipsOwn: boolean): void {
    const facts = sharedFactsOf(object);
    const { owner } = this.table;
    facts?.readers.add(owner);
    for (const [key, { all, first, ofOthers }] of facts?.cells ?? []) {
      const value = skipsOwn && first === owner ? ofOthers : all;
      if (value !== NOTHING) cells.push([key, value]);
    }
  }

  /** What has been put into an object. A key may come more than once. */
  cellsOf(object: HeapObject): readonly Cell[] {
    const { doubtOf, twin } = object.traits;
    if (doubtOf) return this.cellsOf(doubtOf.object).map(([key, value]) => [key, doubted(value, doubtOf.doubt)]);
    if (object.owner && !object.slots && !twin) return NO_CELLS;
    const cells: Cell[] = [];
    this.slotsOf(object)?.forEach((slot, key) => {
      const value = lookup(this.state, slot);
      if (value) cells.push([key, value]);
    });
    if (!object.owner) this.addSharedCells(cells, object, this.runsOnce);
    else if (twin && !hasReached(STAGE.rough, object.owner)) this.addSharedCells(cells, twin, true);
    this.spend(1 + cells.length);
    return cells;
  }

  /** The same, for code that takes every property by its name. The callers of this function have to know that. */
  everyCellOf(object: HeapObject): readonly Cell[] {
    if (object.kind === "input") childOf(undoubted(object), ANY_PROPERTY);
    return this.cellsOf(object);
  }

  /** What was seen being put under a key. */
  stored(object: HeapObject, key: string, reference?: Node): Value {
    const isPlain = object.owner && !object.hasAmbiguousKeys && !object.traits.twin && !object.traits.doubtOf;
    if (isPlain && !isWildcard(key)) return this.get(object.slots?.get(key));
    const found: Value[] = [];
    for (const [name, value] of this.cellsOf(object)) {
      const match = matchOf(key, name);
      if (match !== "no")
        found.push(match === "yes" ? value : this.guessed(value, { reason: "merged", node: reference }));
    }
    return joinAll(found);
  }

  /**
   * A value that a key only may lead to. A holder is not followed through two such guesses, as generic code would
   * soon put it under every name of every object.
   */
  guessed({ taints, objects }: Value, doubt: Doubt): Value {
    const isWorthGuessing = ({ taints: inner, objects: parts }: Value): boolean =>
      (hasReached(STAGE.rough, this.table.owner) ? inner.some(mayCarry) : !inner.every(isGuess)) ||
      parts.some(isAlwaysFollowed);
    const skips = hasReached(STAGE.rough, this.table.owner) ? this.hasHolderForSure : undefined;
    const kept = objects.filter((object) => this.search(objectValue(object), isOwnPart, isWorthGuessing, skips));
    return doubted(
      valueWith(
        taints.filter((taint) => !isGuess(taint)),
        kept,
      ),
      doubt,
    );
  }

  private readObject(object: HeapObject, key: string, reference: Node | undefined): Value {
    const { doubtOf, isPromise } = object.traits;
    if (doubtOf) return doubted(this.readObject(doubtOf.object, key, reference), doubtOf.doubt);
    if (isPromise && key !== RESOLVED && key !== REJECTED) return NOTHING;
    const stored = this.stored(object, key, reference);
    if (this.runsOnce && object.traits.variable && !object.owner && this.cell(object, key) !== NOTHING) return stored;
    if (hasReached(STAGE.folded, object.owner) && object.kind !== "input") {
      // Nothing is sought here, so what stands in for the unseen may as well be the object itself.
      if (stored.objects.length) return stored;
      if (object.parent) return join(stored, objectValue(object));
    }
    const child = childOf(object, key, reference);
    // One that has a secret in it is among what is stored, unless it has been overwritten.
    return child.slots && this.hasTaint(objectValue(child)) ? stored : join(stored, objectValue(child));
  }

  /** `reference` is the expression that reads. */
  read({ taints, objects }: Value, key: string, reference?: Node): Value {
    this.spend(objects.length);
    const [only] = objects;
    if (only && objects.length === 1 && !taints.length) return this.readObject(only, key, reference);
    return joinAll([
      taintValue(taintsOfPart(taints, key)),
      ...objects.map((object) => this.readObject(object, key, reference)),
    ]);
  }

  /** Visits each object in a value and each cell that `follows`, until `visit` gives `true`. Says whether it did. */
  search(
    root: Value,
    follows: (key: string, object: HeapObject) => boolean,
    visit: (value: Value, object: HeapObject | undefined) => boolean,
    skips?: (object: HeapObject) => boolean,
  ): boolean {
    if (visit(root, undefined)) return true;
    if (root.objects.every(isEmpty)) return false;
    const objects = new Set(root.objects);
    for (const object of objects) {
      if (skips?.(object)) continue;
      for (const [key, value] of this.cellsOf(object)) {
        if (!follows(key, object)) continue;
        // Most cells have one or two objects, and what they cost is paid for with the cell.
        if (value.objects.length > CHEAP_CELL) this.spend(value.objects.length / CHEAP_CELL);
        if (visit(value, object)) return true;
        for (const inner of value.objects) objects.add(inner);
      }
    }
    return false;
  }

  /** A file's top level may know that a holder is not yet, or no longer, in a shared place. */
  readonly hasHolderForSure = (object: HeapObject): boolean => !this.runsOnce && !!sharedHolderIn(object);

  private readonly showsTaint = ({ taints, objects }: Value): boolean =>
    taints.length > 0 || objects.some(this.hasHolderForSure);

  hasTaint(value: Value): boolean {
    if (value.taints.length || !value.objects.length) return value.taints.length > 0;
    if (this.tainted.state !== this.state) this.tainted = { state: this.state, answers: new Map() };
    const { answers } = this.tainted;
    return value.objects.some((object) => {
      const answer = answers.get(object) ?? this.search(objectValue(object), isPart, this.showsTaint);
      answers.set(object, answer);
      return answer;
    });
  }

  mattersItself(object: HeapObject): boolean {
    const { isOfInterest, greatestRange, owner, traits } = undoubted(object);
    const isLeftOut = !owner && hasReached(STAGE.rough, this.table.owner) && greatestRange < RANGE.unlimited;
    return (
      (isOfInterest && !isLeftOut) || !!traits.isActive || !!traits.input?.mayBeActive || this.hasHolderForSure(object)
    );
  }

  /** Whether a value has a secret in it, or something that is wanted. If not, the caller is taken to skip it. */
  matters(value: Value, isSkipped = true): boolean {
    if (value === NOTHING) return false;
    const seen: Value[] = [];
    const isFound = this.search(value, isPart, (part) => {
      seen.push(part);
      return part.taints.length > 0 || part.objects.some((object) => this.mattersItself(object));
    });
    if (!isFound && isSkipped)
      for (const { objects } of seen) for (const object of objects) undoubted(object).wasSkipped = true;
    return isFound;
  }
}

function isEmpty({ owner, slots, traits }: HeapObject): boolean {
  return !!owner && !slots && !traits.twin && !traits.doubtOf;
}

function isAlwaysFollowed(object: HeapObject): boolean {
  const { greatestRange, traits } = undoubted(object);
  return greatestRange > RANGE.ofHolder || !!traits.isActive || !!traits.input?.mayBeActive || !!traits.target;
}

function isOwnPart(key: string): boolean {
  return key !== ORIGINALS && key !== CLASS;
}

function isPart(key: string): boolean {
  return key !== ORIGINALS;
}
