// Matches a callee's inputs with the caller's values, and turns the values in its summary into the caller's own.

import { objectsThatMatter } from "../heap/containers.js";
import type { State } from "../heap/heap.js";
import { copyInterest } from "../heap/interest.js";
import { CAPTURED, isInternal, isWildcard, nameIn, ORIGINALS, PROMISED } from "../heap/keys.js";
import { IN_USE, UNKNOWN_NAME } from "../heap/keys.js";
import { isGuess, withoutGuesses } from "../heap/narrowing.js";
import {
  ancestorsOf,
  childOf,
  doubted,
  factsOf,
  isPlaceholder,
  linkChild,
  rootOf,
  undoubted,
} from "../heap/objects.js";
import { joinTrails, type Hop } from "../heap/trails.js";
import { distinct, isInput, join, joinAll, makeTaint, mayBeObject, mayCarry, mayHold } from "../heap/values.js";
import { NOTHING, objectsValue, objectValue, outsideOf, taintValue, valueWith } from "../heap/values.js";
import type { HeapObject, Taint, Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";
import { learnAbout } from "./input-facts.js";
import { isInSight, outOfSight, readLikewise } from "./sight.js";
import type { Callee } from "./surroundings.js";
import { copyFor } from "./own-copies.js";

/** Past the first of these, an input's parts are told apart by their last key alone. Past the second, not even by that. */
const MAX_PARTS = 200;
const MAX_KEYS = 300;
/** Shorter paths stay apart although one caller has one object under both, as the next caller may have two. */
const MIN_LINK_DEPTH = 3;
const MIN_FOLD_DEPTH = 2;

interface Visit {
  readonly input: HeapObject;
  readonly object: HeapObject;
  readonly from: Visit | undefined;
}

function isOnPath(object: HeapObject, from: Visit | undefined): boolean {
  for (let visit = from; visit; visit = visit.from) if (visit.object === object) return true;
  return false;
}

function isByKey({ doubt }: Taint): boolean {
  return doubt?.reason === "merged" || doubt?.reason === "picked";
}

const partCounts = new WeakMap<HeapObject, number>();

export class Images {
  /** The caller's values for each input that matters. */
  private readonly bound = new Map<HeapObject, Value>();
  private readonly resolved = new Map<HeapObject, Value>();
  /** For each step from an input to a folded one, from how many of the caller's objects it has been taken. */
  private readonly stepsTaken = new Map<string, number>();
  private readonly copies = new Map<HeapObject, HeapObject>();
  /** For each of the caller's objects, the callee's that stand for it. */
  readonly preimages = new Map<HeapObject, Set<HeapObject>>();
  /** For each root of inputs, the state in which it was bound. */
  private readonly states = new Map<HeapObject, State>();
  private readonly leftOut: [input: HeapObject, key: string][] = [];
  /** Grows whenever something new is bound. */
  size = 0;

  constructor(
    private readonly frame: Frame,
    private readonly callee: Callee,
    private readonly call: Invocation,
    private readonly passed: Hop | undefined,
  ) {}

  /** Tells the callee what matters of a value that it gets under a key, and remembers what stands for what. */
  bind(root: HeapObject, key: string, value: Value): void {
    const { heap } = this.frame;
    this.states.set(root, heap.state);
    const whole = childOf(root, key);
    this.resolved.set(whole, join(this.resolved.get(whole) ?? NOTHING, objectsValue(value.objects)));
    const relevant = objectsThatMatter(heap, value);
    heap.spend(relevant.size);
    const matters = (object: HeapObject): boolean =>
      relevant.has(object) || (!object.owner && heap.matters(objectValue(object)));
    const visits: Visit[] = [];
    this.bindCell(root, key, value, matters, undefined, visits);
    for (const visit of visits) {
      for (const cell of heap.cellsOf(visit.object)) {
        const [name, part] = cell;
        if (name === ORIGINALS || name === IN_USE) continue;
        const rest = outOfSight(this.frame, visit.input, cell);
        if (rest && !name.startsWith(CAPTURED)) this.leaveOut(visit.input, name);
        this.bindCell(visit.input, rest?.[0] ?? name, rest?.[1] ?? part, matters, visit, visits);
      }
    }
    for (const { input, object } of visits) learnAbout(this.frame, this.callee, input, object);
  }

  private leaveOut(input: HeapObject, key: string): void {
    factsOf(input).hasRest = true;
    this.leftOut.push([input, key]);
  }

  /** Whether the callee has turned out to read what was left out, so that it has to be bound again. */
  isTooCoarse(): boolean {
    for (const [object, inputs] of this.preimages) for (const input of inputs) readLikewise(object, input);
    return this.leftOut.some(([input, key]) => isInSight(input, key));
  }

  private bindCell(
    parent: HeapObject,
    key: string,
    value: Value,
    matters: (object: HeapObject) => boolean,
    from: Visit | undefined,
    visits: Visit[],
  ): void {
    const { taints, objects } = this.frame.isRough ? withoutGuesses(value, !from) : value;
    if (taints.length) this.bindTaints(this.partOf(parent, key, false), taints);
    for (const object of objects) {
      if (!matters(object) || (isPlaceholder(object) && !object.slots && !object.isOfInterest)) continue;
      const { isPromise } = object.traits;
      if (!isPromise) this.linkToEarlierPath(parent, key, object);
      const input = this.partOf(parent, isPromise ? key + PROMISED : key, isOnPath(object, from));
      if (isPromise) input.traits.isPromise = true;
      const known = this.bound.get(input) ?? NOTHING;
      if (known.objects.includes(object)) continue;
      this.bound.set(input, join(known, objectValue(object)));
      this.notePreimage(object, input);
      this.size++;
      visits.push({ input, object, from });
    }
  }

  /** Objects that refer to one another have very many paths. A long one ends where a shorter one has led before. */
  private linkToEarlierPath(parent: HeapObject, key: string, object: HeapObject): void {
    if (parent.depth < MIN_LINK_DEPTH || parent.children?.has(key)) return;
    const root = rootOf(parent);
    const earlier = [...(this.preimages.get(undoubted(object)) ?? [])].find(
      (one) => one.parent && rootOf(one) === root,
    );
    if (earlier) linkChild(parent, key, earlier);
  }

  private partOf(parent: HeapObject, key: string, isCycle: boolean): HeapObject {
    const { parts } = factsOf(parent);
    const known = parts.get(key);
    if (known) return known;
    const root = rootOf(parent);
    const count = partCounts.get(root) ?? 0;
    if (count > MAX_PARTS + MAX_KEYS && !isInternal(key) && key !== UNKNOWN_NAME && parent !== root)
      return this.partOf(parent, UNKNOWN_NAME, true);
    const part = childOf(parent, key, undefined, isCycle || (count > MAX_PARTS && parent !== root));
    partCounts.set(root, count + 1);
    parts.set(key, part);
    this.callee.lookAgain();
    return part;
  }

  private bindTaints(input: HeapObject, taints: readonly Taint[]): void {
    const facts = factsOf(input);
    const news = {
      mayCarry: facts.mayCarry || taints.some(mayCarry),
      mayHold: facts.mayHold || taints.some(mayHold),
      mayBeObject: facts.mayBeObject || taints.some(mayBeObject),
      mayBeCertain: facts.mayBeCertain || !taints.every(isGuess),
    };
    const isSame = Object.entries(news).every(([name, fact]) => fact === facts[name as keyof typeof news]);
    if (!facts.taint || !isSame) this.callee.lookAgain();
    Object.assign(facts, news);
    facts.taint ??= makeTaint({ origin: input, isHeld: false, trail: undefined });
    factsOf(this.callee.inputs).mayCarry ||= news.mayCarry;

    const known = this.bound.get(input) ?? NOTHING;
    const all = join(known, taintValue(taints));
    this.size += all.taints.length - known.taints.length;
    this.bound.set(input, all);
  }

  private notePreimage(object: HeapObject, preimage: HeapObject): void {
    const own = undoubted(object);
    this.preimages.set(own, (this.preimages.get(own) ?? new Set<HeapObject>()).add(preimage));
  }

  /** What the caller has under a key of an input's parent. */
  private readBelow(parent: Value, key: string, input: HeapObject): Value {
    const { heap } = this.frame;
    return heap.inState(this.states.get(rootOf(input)) ?? heap.state, () => {
      // Or recursion, and going round a folded input, would make ever longer paths in the caller.
      for (const object of input.isFolded || this.callee.isRunning ? parent.objects.map(undoubted) : [])
        if (object.depth >= MIN_FOLD_DEPTH) childOf(object, nameIn(key), input.reference, true);
      const { objects } = heap.read(parent, nameIn(key), input.reference);
      // What has a secret in it is an input of its own.
      return objectsValue(isWildcard(key) ? objects.filter((object) => !heap.hasTaint(objectValue(object))) : objects);
    });
  }

  /** Many paths lead to a folded input, so all of them are tried until nothing is added. */
  private resolveAll(input: HeapObject): void {
    const onTheWay = ancestorsOf(input);
    const open = new Set([...onTheWay].filter(({ parent }) => parent).reverse());
    for (const parent of open) {
      open.delete(parent);
      const whole = join(this.resolved.get(parent) ?? NOTHING, objectsValue(this.bound.get(parent)?.objects ?? []));
      for (const [key, child] of parent.children ?? []) {
        const step = `${parent.id} ${key}`;
        if (!onTheWay.has(child) || this.stepsTaken.get(step) === whole.objects.length) continue;
        this.stepsTaken.set(step, whole.objects.length);
        const known = this.resolved.get(child);
        const found = join(known ?? NOTHING, this.readBelow(whole, key, child));
        this.resolved.set(child, found);
        if (found !== known) open.add(child);
      }
    }
  }

  private objectsAt(input: HeapObject): Value {
    const { frame } = this;
    const { parent } = input;
    if (!parent) return NOTHING;
    if (!this.resolved.has(input) && parent.parent) {
      if (input.isFolded && !frame.isRough) this.resolveAll(input);
      else if (!input.traits.isPromise)
        this.resolved.set(input, this.readBelow(this.objectsAt(parent), input.key, input));
    }
    return join(objectsValue(this.bound.get(input)?.objects ?? []), this.resolved.get(input) ?? NOTHING);
  }

  /** The caller's own copy of an object that the callee made. */
  private copyOf(object: HeapObject): HeapObject {
    const known = this.copies.get(object);
    if (known) return known;
    const copy = copyFor(this.frame, this.call, object, this.callee.isRunning);
    if (this.preimages.has(copy)) copy.isSingle = false;
    this.copies.set(object, copy);
    for (const member of object.traits.role?.members ?? [object]) {
      copyInterest(copy, member, 1);
      this.notePreimage(copy, member);
    }
    return copy;
  }

  /** `isWritten` where it may be written to, so that the caller's objects count although they have not mattered yet. */
  object(object: HeapObject, isWritten = false): Value {
    const { doubtOf, twin } = object.traits;
    if (doubtOf) return doubted(this.object(doubtOf.object, isWritten), doubtOf.doubt);
    if (!object.owner) return objectValue(object);
    if (object.kind === "input" && object.depth > 1 && !isWritten && !object.isOfInterest)
      return objectsValue(this.bound.get(object)?.objects ?? []);
    if (object.kind === "input") return this.objectsAt(object);
    const copy = this.copyOf(object);
    if (twin && !this.frame.isRough) copy.traits.twin ??= twin;
    return objectValue(copy);
  }

  /** What the caller has where a taint comes from, after all that the callee did to it. */
  private taintsFor(taint: Taint, end: Hop | undefined): readonly Taint[] {
    const { origin, leftScopes = [] } = taint;
    if (!isInput(origin)) return [makeTaint({ ...taint, readUnder: undefined, trail: joinTrails(taint.trail, end) })];
    const given = this.bound.get(origin)?.taints ?? [];
    const scopes = leftScopes === "all" ? (["all"] as const) : leftScopes;
    const isEntry = rootOf(origin) === this.callee.inputs;
    return [...scopes]
      .reduce((rest, scope) => outsideOf(scope, rest), given)
      .filter((own) => !(isByKey(taint) && isGuess(own)))
      .map((own) =>
        makeTaint({
          ...own,
          isHeld: own.isHeld || taint.isHeld,
          isString: taint.isString ?? own.isString,
          doubt: (own.doubt?.reason === "picked" ? taint.doubt : undefined) ?? own.doubt ?? taint.doubt,
          trail: joinTrails(joinTrails(own.trail, isEntry ? this.passed : undefined), taint.trail),
        }),
      );
  }

  /** `end` is a hop for the callee's own secrets. */
  value({ taints, objects }: Value, end?: Hop, isWritten = false): Value {
    const own = valueWith(distinct(taints.flatMap((taint) => this.taintsFor(taint, end))), []);
    return objects.length ? joinAll([own, ...objects.map((object) => this.object(object, isWritten))]) : own;
  }
}
