// A summary: what a function does with its inputs, in order, whoever calls it.

import type { UnknownTarget } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { Step } from "../../flow/graph.js";
import type { Channel } from "../../models/model.js";
import type { Site } from "../heap/trails.js";
import type { HeapObject, Source, Taint, Value } from "../heap/values.js";
import type { View } from "../heap/visibility.js";
import type { KeyChoice } from "../questions/names.js";

/** The ways to leave a scope. Only that scope's carriers may not. */
export type Escape = "return" | "throw" | "reject" | "store" | "defer" | "floating" | "unmodelled";

/** Where a value ends. `lost` is a call past which it is not followed. */
export interface Sink {
  readonly how: "log" | "send" | "unknown" | "lost" | Escape;
  readonly channel?: Channel | undefined;
  /** For an unknown call: the function, and the expression that names it. */
  readonly callee?: { readonly target: UnknownTarget; readonly name: Node | undefined } | undefined;
  /** For an escape that a borrower's result may cause: the scope. */
  readonly scope?: Source | undefined;
  /** For a store, what outlives the scope. For a lost value, why. */
  readonly detail?: string | undefined;
  /** For a lost value: whether a documented limit was passed, rather than a budget. */
  readonly isPastLimit?: boolean | undefined;
}

/** A secret that is known to reach a sink. */
export interface Leak {
  readonly sink: Sink;
  readonly site: Site;
  readonly taint: Taint;
}

/** Under which terms something runs. */
export interface Terms {
  /** The scopes that this function has opened, or whose value it has been lent, and that are still open. */
  readonly scopes: readonly Source[];
  /** Whether it runs later, so that a carrier in it has been reported already. */
  readonly isLate: boolean;
}

/** A call as it is written. */
export interface WrittenCall {
  readonly node: Node;
  /** The expression that names the function. Missing where the standard library calls it back. */
  readonly name?: Node | undefined;
  readonly written?: readonly Node[] | undefined;
  readonly isNew?: boolean;
  /** Whether the type of the call says nothing of this function, as it is reached through `call` or `super`. */
  readonly isIndirect?: boolean;
}

/** What only a caller can do for a function, as it alone knows the objects. */
export type Operation =
  | { readonly kind: "call"; readonly call: WrittenCall; readonly method?: string | undefined }
  | { readonly kind: "read"; readonly step: Step; readonly choice: KeyChoice; readonly family: string }
  | { readonly kind: "write"; readonly step: Step }
  | { readonly kind: "show"; readonly view: View }
  | { readonly kind: "iterate" };

/** The keys of the input that stands for a request's outcome. */
export const RESULT = "(result)";
export const THROWN = "(thrown)";
export const WRITTEN = "(written) ";

export interface Request {
  readonly operation: Operation;
  readonly answer: HeapObject;
  /** What callers' callbacks have written, by its key in the answer. */
  readonly written: Map<string, readonly [object: HeapObject, key: string]>;
}

export type Content = readonly [object: HeapObject, key: string, value: Value];

export type Action =
  | { readonly kind: "sink"; readonly sink: Sink }
  | { readonly kind: "return" | "yield" | "throw" }
  /** The values are still used after an `await`. */
  | { readonly kind: "resume" }
  /** A listener keeps the values until a promise's executor settles it, or until a function has waited for it. */
  | { readonly kind: "listen"; readonly until: Node; readonly isExecutor: boolean }
  | { readonly kind: "store" | "clear"; readonly target: HeapObject; readonly key: string; readonly place?: string }
  | { readonly kind: "request"; readonly request: Request; readonly repeats: boolean; readonly depth: number };

export interface Effect {
  readonly action: Action;
  readonly site: Site;
  readonly terms: Terms;
  readonly values: readonly Value[];
  /** What matters of the function's own objects in those values, at that moment. */
  readonly contents: readonly Content[];
}

export interface Summary {
  readonly effects: readonly Effect[];
  /** Equal for summaries that do the same. */
  readonly signature: string;
  /** Whether a call matters whatever it is given, as one does that returns a holder. */
  readonly isActive: boolean;
  /** Whether that is because of what it returns. */
  readonly givesNews?: boolean;
  /** Whether some of its work goes on after it has returned. */
  readonly worksLater: boolean;
  /** Why it could not be analysed, if so. */
  readonly failure?: Sink | undefined;
}

export const EMPTY_SUMMARY: Summary = { effects: [], signature: "", isActive: false, worksLater: false };
