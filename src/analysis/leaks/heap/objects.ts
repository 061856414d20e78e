// Makes objects. Each has a name that comes from the program's text, so a function has only so many.

import type { Node } from "../../compiler/compiler.js";
import { CONTENT, UNKNOWN_INDEX, UNKNOWN_NAME, isWildcard, nameIn } from "./keys.js";
import { hasReached, STAGE, type Owner } from "./owners.js";
import { distinct, makeTaint, valueWith, type Taint } from "./values.js";
import type { Doubt, HeapObject, InputFacts, SharedFacts, Traits, Value } from "./values.js";

// Linked structures have endless paths. Past these bounds, all that is under one key of one root is one object.
const MAX_DEPTH = 12;
const EARLY_DEPTH = 2;
const MAX_DESCENDANTS = 400;
const MAX_UNNAMED_KEYS = 2;

let objectCount = 0;

export function newObject(
  kind: HeapObject["kind"],
  owner: Owner | undefined,
  traits: Traits = {},
  parent?: HeapObject,
  key = "",
): HeapObject {
  if (!owner) traits.shared ??= { cells: new Map(), readers: new Set() };
  return {
    id: objectCount++,
    kind,
    owner,
    parent,
    key,
    depth: parent ? parent.depth + 1 : 0,
    children: undefined,
    family: undefined,
    isFolded: false,
    reference: undefined,
    slots: undefined,
    hasAmbiguousKeys: false,
    isSingle: false,
    range: 0,
    greatestRange: 0,
    isOfInterest: false,
    wasSkipped: false,
    traits,
  };
}

export function rootOf(object: HeapObject): HeapObject {
  let root = object;
  while (root.parent) root = root.parent;
  return root;
}

/** The argument that an input is, or is a part of. */
export function topOf(input: HeapObject): HeapObject {
  let part = input;
  while (part.parent?.parent) part = part.parent;
  return part;
}

export function sharedFactsOf(object: HeapObject): SharedFacts | undefined {
  return object.owner ? undefined : object.traits.shared;
}

/** A holder that is certainly somewhere in a shared object. */
export function sharedHolderIn(object: HeapObject): Taint | undefined {
  return object.traits.doubtOf ? undefined : sharedFactsOf(object)?.holder;
}

export function factsOf({ traits }: HeapObject): InputFacts {
  return (traits.input ??= {
    taint: undefined,
    mayCarry: false,
    mayHold: false,
    mayBeObject: false,
    mayBeCertain: false,
    parts: new Map(),
    hooks: new Set(),
  });
}

/** An input as a value: the caller's objects there, and its taints if any caller has had some. */
export function inputValue(input: HeapObject): Value {
  const taint = input.traits.input?.taint;
  return { taints: taint ? [taint] : [], objects: [input] };
}

/** Whether it stands for nothing, once all that matters has been followed. */
export function isPlaceholder({ kind, owner }: HeapObject): boolean {
  return kind === "unseen" && !!owner;
}

function newChild(parent: HeapObject, key: string, reference: Node | undefined): HeapObject {
  const child = newObject(parent.kind === "made" ? "unseen" : parent.kind, parent.owner, {}, parent, key);
  const name = nameIn(key);
  child.reference = reference;
  child.isSingle = parent.isSingle && !isWildcard(name) && name !== UNKNOWN_NAME && name !== UNKNOWN_INDEX;
  return child;
}

/** In `while (node) node = node.next`, the second turn reads what the first did. */
function ancestorReadBy(parent: HeapObject, key: string, reference: Node | undefined): HeapObject | undefined {
  for (let object: HeapObject | undefined = parent; object && reference; object = object.parent) {
    if (object.reference === reference && object.key === key) return object;
  }
  return undefined;
}

/** Generic code reads such keys at every level, in every order. */
function isUnnamed(key: string): boolean {
  return isWildcard(key) || key === UNKNOWN_NAME || key === UNKNOWN_INDEX;
}

function unnamedKeysOf({ parent, key }: HeapObject): number {
  return parent ? unnamedKeysOf(parent) + Number(isUnnamed(key)) : 0;
}

function fold(child: HeapObject, parent: HeapObject): void {
  Object.assign(child, { isFolded: true, isSingle: false });
  (child.traits.otherParents ??= new Set()).add(parent);
}

/** An object, and all from which some path leads to it. */
export function ancestorsOf(object: HeapObject): Set<HeapObject> {
  const found = new Set([object]);
  for (const { parent, traits } of found) {
    if (parent) found.add(parent);
    for (const other of traits.otherParents ?? []) found.add(other);
  }
  return found;
}

/** Making an object costs time and memory, so budgets count it. */
export function countOfObjects(): number {
  return objectCount;
}

/** What is under a key of an object, beyond what was seen being put there. */
export function childOf(parent: HeapObject, key: string, reference?: Node, mustFold = false): HeapObject {
  let child = parent.children?.get(key);
  if (child) {
    child.reference ??= reference;
    return child;
  }
  const family = (rootOf(parent).family ??= { size: 0, byKey: new Map<string, HeapObject>() });
  child = ancestorReadBy(parent, key, reference);
  const isTooFar =
    parent.depth >= (hasReached(STAGE.folded, parent.owner) ? EARLY_DEPTH : MAX_DEPTH) ||
    (isUnnamed(key) && unnamedKeysOf(parent) >= MAX_UNNAMED_KEYS);
  if (!child && (mustFold || parent.isFolded || isTooFar || family.size >= MAX_DESCENDANTS)) {
    // The parts of two arguments, and the contents of two variables, have nothing in common but their key.
    const name = `${parent.kind === "input" ? topOf(parent).id : ""} ${key === CONTENT ? parent.key : key}`;
    child = family.byKey.get(name) ?? newChild(parent, key, reference);
    family.byKey.set(name, child);
  }
  if (child) fold(child, parent);
  else family.size++;
  child ??= newChild(parent, key, reference);
  (parent.children ??= new Map()).set(key, child);
  return child;
}

/** Makes a key that has not been read yet lead to an object that another path leads to. */
export function linkChild(parent: HeapObject, key: string, child: HeapObject): void {
  if (parent.children?.has(key)) return;
  fold(child, parent);
  (parent.children ??= new Map()).set(key, child);
}

/** The object itself, however it was reached. */
export function undoubted(object: HeapObject): HeapObject {
  return object.traits.doubtOf?.object ?? object;
}

function doubtedObject(object: HeapObject, doubt: Doubt): HeapObject {
  const { traits } = object;
  if (traits.doubtOf) return object;
  const { isPromise, target, builtin } = traits;
  return (traits.doubted ??= newObject(object.kind, object.owner, {
    doubtOf: { object, doubt },
    isPromise,
    target,
    builtin,
  }));
}

/** The same value, where every secret in it only may be there. */
export function doubted({ taints, objects }: Value, doubt: Doubt): Value {
  return valueWith(
    distinct(
      taints.map((taint) => (taint.doubt && taint.doubt.reason !== "picked" ? taint : makeTaint({ ...taint, doubt }))),
    ),
    distinct(objects.map((object) => doubtedObject(object, doubt))),
  );
}

/** The objects of one function. They outlive each analysis of it, and so does what has been learnt about them. */
export class ObjectTable {
  private readonly objects = new Map<string, HeapObject>();
  /** The slots of the keys that the function writes in shared objects. */
  readonly sharedSlots = new Map<HeapObject, Map<string, number>>();
  slotCount = 0;

  constructor(readonly owner: Owner) {}

  find(name: string): HeapObject | undefined {
    return this.objects.get(name);
  }

  get(kind: HeapObject["kind"], name: string, traits?: Traits): HeapObject {
    let object = this.objects.get(name);
    if (!object) this.objects.set(name, (object = newObject(kind, this.owner, traits)));
    return object;
  }
}
