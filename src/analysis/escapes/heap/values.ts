// What the escape analysis knows of a value: whether it is made from the secret, and which objects it may be.

import type { Node } from "../../compiler/compiler.js";
import type { Target } from "../../calls/targets.js";
import type { Channel } from "../../models/model.js";
import type { Variable } from "../../flow/variables.js";
import type { Parts } from "./parts.js";

/** How the secret got somewhere. */
export type Trail = readonly Hop[];

export interface Hop {
  readonly node: Node;
  readonly note: string;
  /** Set on the call that opens the secret. A trail without one starts at an input of its function. */
  readonly opens?: true;
}

const MAX_TRAIL = 24;
const NO_TRAIL: Trail = [];

export function joinTrails(...trails: Trail[]): Trail {
  const whole = NO_TRAIL.concat(...trails);
  return whole.length > MAX_TRAIL ? [...whole.slice(0, MAX_TRAIL / 2), ...whole.slice(-MAX_TRAIL / 2)] : whole;
}

/** Where something happens, as a chain of calls from the outermost in. */
export interface Site {
  readonly node: Node;
  readonly inner?: Site;
  /** The end of the chain. */
  readonly origin: Node;
  /** Whether the call hands the secret to a named function, so that a report belongs here and not inside. */
  readonly isHandOver?: boolean;
}

export function siteAt(node: Node): Site {
  return { node, origin: node };
}

/** Work that uses the secret later, which is fine if its promise is awaited or returned. */
export interface Pending {
  readonly site: Site;
  readonly trail: Trail;
}

/** An argument, `this`, a variable declared further out, anything else out there, a queue of callbacks, or a channel. */
export type Root = number | "this" | Variable | "outside" | "later" | `channel ${Channel}`;

export function channelOf(root: Root): Channel | undefined {
  return typeof root === "string" && root.startsWith("channel ")
    ? (root.slice("channel ".length) as Channel)
    : undefined;
}

/** Something that has the value for a good reason. */
export interface Holder {
  readonly parts: Parts;
  readonly trail: Trail;
  /** Whether the function's caller brought it in, and so answers for what becomes of it. */
  readonly isReceived: boolean;
}

export interface Address {
  readonly root: Root;
  readonly path: readonly string[];
}

interface Common {
  readonly id: number;
  /** The state's slot for each property that has been written. */
  slots: Map<string, number> | undefined;
}

/** An object that the function did not make. */
export interface Input extends Common, Address {
  readonly kind: "input";
}

/** An object that the function made. A blob, such as a URL, is one with all of its properties. */
export interface Fresh extends Common {
  readonly kind: "fresh";
  readonly depth: number;
  isBlob: boolean;
  /** Whether it stands for one object only, so that a write replaces what was there. */
  isSingle: boolean;
}

export interface HolderThing extends Common, Holder {
  readonly kind: "holder";
}

export type Thing =
  | Input
  | Fresh
  | (Common & { readonly kind: "function"; readonly target: Target })
  | HolderThing
  | (Common & { readonly kind: "pending"; readonly pending: Pending })
  | (Common & { readonly kind: "rejection"; readonly reason: Value });

/** A promise counts as the value it gives, plus things that say whether it is pending or may reject. */
export interface Value {
  /** Set where the value itself is the secret or made from it. A container carries through its things. */
  readonly secret: Trail | undefined;
  readonly things: readonly Thing[];
}

export const CLEAN: Value = { secret: undefined, things: [] };

/** The key of any property, and of elements whose position is not known. */
export const ANY_KEY = "*";
/** The last key of an address that stands for everything below it. */
export const DEEP = "**";
/** The key under which a variable's box has its value. */
export const CONTENT = "";
/** The key under which an instance has its class. */
export const CLASS = "#class";

export function secretValue(trail: Trail | undefined): Value {
  return trail ? { secret: trail, things: [] } : CLEAN;
}

export function valueOf(...things: Thing[]): Value {
  return things.length ? { secret: undefined, things } : CLEAN;
}

export function functionsOf(value: Value): Target[] {
  return value.things.flatMap((thing) => (thing.kind === "function" ? thing.target : []));
}

export function join(a: Value, b: Value): Value {
  if (a === b || b === CLEAN) return a;
  if (a === CLEAN) return b;
  const known = a.things.length > 8 ? new Set(a.things) : undefined;
  const added = b.things.filter((thing) => !(known ? known.has(thing) : a.things.includes(thing)));
  if (!added.length && (a.secret || !b.secret)) return a;
  return { secret: a.secret ?? b.secret, things: [...a.things, ...added] };
}

export function joinAll(values: readonly Value[]): Value {
  if (values.length < 4) return values.reduce(join, CLEAN);
  const secret = values.find((value) => value.secret)?.secret;
  const things = new Set<Thing>();
  for (const value of values) for (const thing of value.things) things.add(thing);
  return things.size ? { secret, things: [...things] } : secretValue(secret);
}

export function without(value: Value, ...kinds: Thing["kind"][]): Value {
  const things = value.things.filter((thing) => !kinds.includes(thing.kind));
  if (things.length === value.things.length) return value;
  return things.length ? { secret: value.secret, things } : secretValue(value.secret);
}

/** Adds a step to the trail of a value that is the secret. */
export function passing(value: Value, node: Node, note: () => string): Value {
  return value.secret ? { ...value, secret: joinTrails(value.secret, [{ node, note: note() }]) } : value;
}
