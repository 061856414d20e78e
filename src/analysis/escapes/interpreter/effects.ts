// What the interpreter is asked, and what it answers.

import type { UnknownTarget } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { Channel } from "../../models/model.js";
import type { Shape } from "../heap/shapes.js";
import type { Address, Site } from "../heap/values.js";

/** Where a value ends: a log, an unsafe channel, or an unknown call. */
export type Sink = "log" | "send" | "unknown";

/** Something that a function does, as its callers see it. */
export interface Effect {
  /** `keep` says what a variable or a parameter holds, for functions that are not called from here. */
  readonly kind: Sink | "return" | "yield" | "throw" | "store" | "floating" | "unmodelled" | "keep";
  readonly site: Site;
  readonly shape: Shape;
  /** For a store: the object, and the key. */
  readonly target?: Address;
  readonly key?: string;
  /** For a callback that settles a promise: that promise's executor. */
  readonly settles?: Node | undefined;
  /** For a listener on an object that a function made and waits for: that function. */
  readonly endsWith?: Node | undefined;
  readonly channel?: Channel | undefined;
  /** For an unknown call: the function, and the expression that names it. */
  readonly callee?: { readonly target: UnknownTarget; readonly name: Node | undefined } | undefined;
}

export function isSink(kind: Effect["kind"]): kind is Sink {
  return kind === "log" || kind === "send" || kind === "unknown";
}

export interface Summary {
  readonly effects: Map<string, Effect>;
  /** Whether the function still uses the secret after it has awaited something. */
  usesAfterAwait: boolean;
}

export function emptySummary(): Summary {
  return { effects: new Map(), usesAfterAwait: false };
}

/** The value of one secret inside its scope, or the holders that scopes and `handOver` have let out. */
export type Subject = "value" | "holders";

/** A function, and what is known of its inputs. */
export interface Request {
  readonly key: string;
  readonly subject: Subject;
  readonly fn: Node;
  /** The function's own captures, in its `boxes`. */
  readonly self: Shape;
  readonly receiver: Shape;
  readonly args: readonly Shape[];
  /** How many calls in a row have been followed although they get no secret. */
  readonly idleDepth: number;
}

export interface Driver {
  /** A finished or provisional summary, or `undefined` if it has yet to be made. */
  readonly summaryFor: (request: Request) => Summary | undefined;
  /** Says whether the scope has steps left. */
  readonly spend: (steps: number) => boolean;
}
