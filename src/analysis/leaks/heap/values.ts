// What the analysis knows of a value: the secrets that it is made from, and the objects that it may be.

import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { Instruction } from "../../flow/graph.js";
import type { Variable } from "../../flow/variables.js";
import { idOf } from "../../program/context.js";
import type { Owner } from "./owners.js";
import { joinTrails, type Hop, type Site, type Trail } from "./trails.js";

/** A call that opens a secret, or that wraps a value which stays where it was. */
export interface Source {
  readonly kind: "source";
  readonly call: Node;
  readonly secret: Node | undefined;
  readonly scope: Node | undefined;
}

/** Why the analysis cannot tell whether the value is really there. */
export interface Doubt {
  readonly reason: "merged" | "picked" | "unlisted" | "client" | "budget";
  readonly node?: Node | undefined;
}

/** Says that a value is a secret's, or is made from it. */
export interface Taint {
  /** Equal for taints that behave the same. Trails are no part of it. */
  readonly id: string;
  /** An input stands for whichever taints a caller has there. */
  readonly origin: Source | HeapObject;
  /** Whether it has the value for a good reason. Otherwise it is a carrier, or whatever the caller's is. */
  readonly isHeld: boolean;
  /** A string has no parts but its characters. Missing where it is whatever the caller's is. */
  readonly isString?: boolean | undefined;
  readonly doubt?: Doubt | undefined;
  /** The key under which a loop over an object's keys has just read it. */
  readonly readUnder?: string | undefined;
  /** The scopes that it has left, whose carriers have been reported there. */
  readonly leftScopes?: readonly Source[] | "all" | undefined;
  /** Where a borrower returned or threw it. */
  readonly departure?: Site | undefined;
  readonly trail: Trail;
}

/** A function that the standard library or a package makes. */
export type Builtin =
  | "bound"
  | "resolve"
  | "reject"
  | "settle"
  | "push"
  | "collect"
  | "promisified"
  | "callbackified"
  | "plainly"
  | "cache"
  | "once"
  | "later";

/** One or more objects of the running program. */
export interface HeapObject {
  readonly id: number;
  /**
   * `made`: by code that is followed. `input`: the caller's. `unknown`: by code that is not followed. `unseen`: stands
   * in for whatever has been left out so far because it did not matter.
   */
  readonly kind: "made" | "input" | "unknown" | "unseen";
  /** Missing for an object in a shared place. */
  readonly owner: Owner | undefined;
  readonly parent: HeapObject | undefined;
  readonly key: string;
  readonly depth: number;
  /** What is under each key, as far as it was not seen being put there. */
  children: Map<string, HeapObject> | undefined;
  /** For an object without a parent: how many descendants it has, and those that stand for many paths. */
  family: { size: number; readonly byKey: Map<string, HeapObject> } | undefined;
  /** Whether several paths lead to it. */
  isFolded: boolean;
  /** The expression that first read it. */
  reference: Node | undefined;
  /** The state's slot for each key that has been written. */
  slots: Map<string, number> | undefined;
  hasAmbiguousKeys: boolean;
  /** Whether it stands for one object only, so that a write replaces what was there. */
  isSingle: boolean;
  /** Above 0 if it is wanted, which is to be followed although it may have no secret in it: through how many calls. */
  range: number;
  /** The same, for it and its descendants together. */
  greatestRange: number;
  isOfInterest: boolean;
  /** Whether it was ever left out of a call or a summary because it did not matter. */
  wasSkipped: boolean;
  /** What few objects have. */
  readonly traits: Traits;
}

/** The objects of a function that its callers get in one way, and so take to be one. */
export interface Role {
  readonly name: number;
  readonly members: HeapObject[];
}

export interface Traits {
  /** The instruction that made it. */
  madeBy?: Instruction | undefined;
  /** When that last ran, by the clock of its function's analysis. */
  madeAt?: number;
  /** For a copy of a callee's object: the first object, of which all others are copies. */
  first?: HeapObject;
  /** Set where it stands in its function's summary. */
  role?: Role;
  target?: Target | undefined;
  builtin?: Builtin | undefined;
  /** For a result of `bind`: how many arguments it has already, if that is known. */
  boundCount?: number | undefined;
  /** Whether calling it matters whatever it is given. */
  isActive?: boolean | undefined;
  isPromise?: boolean | undefined;
  /** For a promise whose work still uses a secret: where that work starts. */
  pending?: Site | undefined;
  /** For an object that holds a variable's value. */
  variable?: Variable | undefined;
  input?: InputFacts;
  shared?: SharedFacts;
  /** What stands for it in shared places. */
  twin?: HeapObject | undefined;
  /** The same object, reached in a way that may not lead to it; and the other way round. */
  doubted?: HeapObject;
  doubtOf?: { readonly object: HeapObject; readonly doubt: Doubt };
  /** For one that several paths lead to: where the others come from. */
  otherParents?: Set<HeapObject>;
  /** The objects that have been told all that is wanted of it so far. */
  toldTo?: Set<number>;
  /** The copies that stand for it. */
  copies?: Set<HeapObject>;
}

/** What the callers have brought to one input so far, all taken together. */
export interface InputFacts {
  taint: Taint | undefined;
  mayCarry: boolean;
  mayHold: boolean;
  mayBeObject: boolean;
  mayBeCertain: boolean;
  /** Whether it may be a function whose calls matter whatever they are given. */
  mayBeActive?: boolean;
  /** Whether some caller has brought parts that the function does not read as one. */
  hasRest?: boolean;
  /** The children that matter, by the key that they have in the caller. */
  readonly parts: Map<string, HeapObject>;
  /** The names under which it may run code of its own, such as a getter's or `toJSON`. */
  readonly hooks: Set<string>;
}

/** What has been put under one key of a shared object. */
export interface SharedCell {
  all: Value;
  /** The first function to write there, and what all others have written. */
  readonly first: Owner | undefined;
  ofOthers: Value;
}

export interface SharedFacts {
  readonly cells: Map<string, SharedCell>;
  readonly readers: Set<Owner>;
  /** Whether a holder, or a function that matters, has been put somewhere inside it. */
  hasNews?: boolean;
  /** One of those holders. None is ever taken back, so whoever only asks whether there is one need not be told of more. */
  holder?: Taint;
  /** The shared objects that it has been put into. */
  containers?: Set<HeapObject>;
  /** For a twin: the object in the function that made it. */
  readonly original?: HeapObject | undefined;
  /** For an object without a parent: called whenever more of it matters. */
  onInterest?: (() => void) | undefined;
}

/** A promise counts as the value that it gives, beside objects that say how else it may end. */
export interface Value {
  readonly taints: readonly Taint[];
  readonly objects: readonly HeapObject[];
}

const NONE: readonly never[] = [];
export const NOTHING: Value = { taints: NONE, objects: NONE };

export function valueWith(taints: readonly Taint[], objects: readonly HeapObject[]): Value {
  return taints.length || objects.length ? { taints, objects } : NOTHING;
}

export function objectValue(object: HeapObject): Value {
  return { taints: NONE, objects: [object] };
}

export function objectsValue(objects: readonly HeapObject[]): Value {
  return valueWith(NONE, objects);
}

export function taintValue(taints: readonly Taint[]): Value {
  return valueWith(taints, NONE);
}

function union<Item extends { readonly id: unknown }>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a === b || !b.length) return a;
  if (!a.length) return b;
  const known = a.length * b.length > 64 ? new Set(a.map(({ id }) => id)) : undefined;
  const added = b.filter(({ id }) => !(known ? known.has(id) : a.some((item) => item.id === id)));
  return added.length ? a.concat(added) : a;
}

/** Gives `a` itself where `b` adds nothing. */
export function join(a: Value, b: Value): Value {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  const taints = union(a.taints, b.taints);
  const objects = union(a.objects, b.objects);
  return taints === a.taints && objects === a.objects ? a : { taints, objects };
}

export function distinct<Item extends { readonly id: unknown }>(items: readonly Item[]): readonly Item[] {
  if (items.length < 2) return items;
  const ids = new Set<unknown>();
  return items.filter(({ id }) => !ids.has(id) && ids.add(id));
}

export function joinAll(values: readonly Value[]): Value {
  if (values.length < 5) return values.reduce(join, NOTHING);
  const [taints, objects]: [Taint[], HeapObject[]] = [[], []];
  for (const value of values) {
    for (const taint of value.taints) taints.push(taint);
    for (const object of value.objects) objects.push(object);
  }
  return valueWith(distinct(taints), distinct(objects));
}

export function objectsWhere(value: Value, isKept: (object: HeapObject) => boolean): Value {
  const objects = value.objects.filter(isKept);
  return objects.length === value.objects.length ? value : valueWith(value.taints, objects);
}

export function isInput(origin: Source | HeapObject): origin is HeapObject {
  return origin.kind === "input";
}

export function makeTaint(details: Omit<Taint, "id">): Taint {
  const { origin, isHeld, isString, doubt, readUnder, leftScopes, departure, trail } = details;
  // Holders of different secrets behave alike, and one is enough to report.
  const where = isInput(origin) ? `i${origin.id}` : `s${isHeld ? "" : idOf(origin.call)}`;
  let id = `${where}${isHeld ? "h" : ""}${isString === undefined ? "" : Number(isString)}${doubt?.reason ?? ""}`;
  if (leftScopes) id += `/${leftScopes === "all" ? "" : leftScopes.map(({ call }) => idOf(call)).join()}`;
  if (departure) id += `@${idOf(departure.origin)}`;
  if (readUnder) id += ` ${readUnder}`;
  return { id, origin, isHeld, isString, doubt, readUnder, leftScopes, departure, trail };
}

export function changed(taints: readonly Taint[], changes: Partial<Taint>): readonly Taint[] {
  return distinct(taints.map((taint) => makeTaint({ ...taint, ...changes })));
}

/** Adds a hop to the trails of a value that is itself the secret. */
export function passing(value: Value, hop: Hop): Value {
  if (!value.taints.length) return value;
  return { ...value, taints: value.taints.map((taint) => ({ ...taint, trail: joinTrails(taint.trail, hop) })) };
}

export function mayCarry({ origin, isHeld, leftScopes }: Taint): boolean {
  return !isHeld && leftScopes !== "all" && (!isInput(origin) || !!origin.traits.input?.mayCarry);
}

export function mayHold({ origin, isHeld }: Taint): boolean {
  return isHeld || (isInput(origin) && !!origin.traits.input?.mayHold);
}

/** Whether it is a holder that is there whatever callers give. */
export function isOwnHolder({ origin, isHeld }: Taint): boolean {
  return isHeld && !isInput(origin);
}

export function mayBeObject({ origin, isString }: Taint): boolean {
  return isString === undefined ? !isInput(origin) || !!origin.traits.input?.mayBeObject : !isString;
}

/** What is left of taints outside a scope, or outside all scopes. */
export function outsideOf(scope: Source | "all", taints: readonly Taint[]): readonly Taint[] {
  return distinct(
    taints.flatMap((taint) => {
      const { origin, leftScopes = [] } = taint;
      if (!mayCarry(taint) || leftScopes === "all") return taint;
      if (!isInput(origin)) return scope === "all" || scope === origin ? [] : taint;
      if (scope === "all") return makeTaint({ ...taint, leftScopes: scope });
      return leftScopes.includes(scope) ? taint : makeTaint({ ...taint, leftScopes: [...leftScopes, scope] });
    }),
  );
}
