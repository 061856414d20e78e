// What the analysis of one function may ask of the rest of the program.

import type { Node } from "../../compiler/compiler.js";
import type { Variable } from "../../flow/variables.js";
import type { Owner } from "../heap/owners.js";
import type { HeapObject, Source, Value } from "../heap/values.js";
import type { VariableNames } from "../heap/variable-names.js";
import type { Token } from "../questions/providers.js";
import type { Request, Summary } from "./effects.js";

/** What lasts from one analysis of a function to the next. */
export interface Workspace {
  readonly fn: Node | undefined;
  readonly inputs: HeapObject;
  readonly asked: HeapObject;
  isRecursive?: boolean;
  readonly variableNames: VariableNames;
  readonly requests: Map<string, Request>;
  readonly variableSlots: Map<Variable | string, number>;
}

/** A function as its callers see it. */
export interface Callee extends Owner {
  readonly workspace: Workspace;
  readonly isRunning: boolean;
  /** Its arguments, `this` and itself, under their keys. */
  readonly inputs: HeapObject;
  /** What callers want of its result. */
  readonly asked: HeapObject;
  readonly isOutOfDate: boolean;
}

/** What an expression stands for beyond its own function. */
export type Mark =
  | { readonly kind: "function"; readonly fn: Node }
  | { readonly kind: "start"; readonly call: Node }
  | { readonly kind: "variable"; readonly box: HeapObject }
  /** A property of the global object, named without it. */
  | { readonly kind: "global"; readonly box: HeapObject; readonly name: string }
  | { readonly kind: "object"; readonly object: HeapObject };

/** The rest of the program. */
export interface Surroundings {
  calleeOf(fn: Node): Callee;
  summaryOf(fn: Node, caller: Owner): Summary;
  isActive(fn: Node): boolean;
  marksAt(node: Node): readonly Mark[] | undefined;
  sourceAt(call: Node, secret: Node | undefined, scope: Node | undefined): Source;
  /** The shared object that has a variable's value. `member` is a name in an imported module. */
  boxOf(variable: Variable, reference: Node, member?: string): HeapObject;
  /** The same, if a closure that was found by its declaration alone has needed it. */
  neededBoxOf(variable: Variable): HeapObject | undefined;
  /** The shared object that has what a container provides under a token. */
  providedAs(token: Token): HeapObject;
  /** Stands for every instance of a class whose maker is not known. */
  instancesOf(owner: Node): HeapObject;
  /** What code that is not followed may give to a function, such as a framework's request. */
  argumentsFromOutside(fn: Node): readonly Value[];
  /** Whether the program names a function, and so says itself what that is given. */
  hasUses(fn: Node): boolean;
  /** Stand for a queue of callbacks, and for anything else that outlives every scope. */
  readonly later: HeapObject;
  readonly outside: HeapObject;
}
