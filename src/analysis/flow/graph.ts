// A function as a control-flow graph over places. Both dataflow analyses read this, and never statements.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import type { Call } from "../syntax/syntax.js";
import type { Variable } from "./variables.js";

/** An intermediate value, numbered within its graph. */
export type Temp = number;

/** `undefined` stands for a value that can hold nothing of interest, such as a literal or a comparison. */
export type Operand = Temp | undefined;

export interface Step {
  /** Missing where the key is computed. */
  readonly key: string | undefined;
  readonly node: Node;
  /** The expression that gives a computed key. */
  readonly computed?: Node | undefined;
  readonly isPattern?: boolean;
  /** Whether it takes an element by iterating, as `for…of` and an array pattern do. */
  readonly iterates?: boolean;
}

/** A variable or an intermediate value, and a path of properties below it. */
export interface Place {
  readonly root: Variable | Operand;
  readonly node: Node;
  readonly steps: readonly Step[];
}

export type CallSite = Call | ts.TaggedTemplateExpression;

/** What becomes of a value. Whether the last three move it depends on types, which lowering does not read. */
export type Use =
  | { readonly kind: "move" | "borrow" }
  | { readonly kind: "argument"; readonly call: CallSite; readonly index: number }
  | { readonly kind: "receiver"; readonly call: CallSite; readonly result: Use }
  | { readonly kind: "base"; readonly access: Node; readonly result: Use };

export const MOVE: Use = { kind: "move" };
export const BORROW: Use = { kind: "borrow" };

/** The key under which an object keeps its computed keys. */
export const KEYS = "#keys";
/** The keys under which a class has what it extends, and its own construction. */
export const BASE = "#base";
export const CONSTRUCTOR = "#constructor";
/** The part of a class that is one of its decorators. */
export const DECORATOR = "#decorator";

export interface Part {
  readonly from: Operand;
  /** Missing where the position or name is not known. For spread elements, the position of the first. */
  readonly key?: string | undefined;
  /** The expression that gives a computed key. */
  readonly computed?: Node | undefined;
  /** The element or the member as it is written. */
  readonly node?: Node;
  /** An array's elements, or an object's properties except these. */
  readonly spread?: "elements" | readonly string[];
}

export interface Argument {
  readonly from: Operand;
  readonly node: Node;
  readonly isSpread: boolean;
}

export interface Read {
  readonly op: "read";
  readonly to: Temp;
  readonly place: Place;
  readonly use: Use;
  /** Properties that a spread or a rest pattern leaves behind. */
  readonly except: readonly string[];
}

export interface Write {
  readonly op: "write";
  readonly place: Place;
  readonly from: Operand;
  readonly node: Node;
}

export interface Invoke {
  readonly op: "call";
  readonly to: Temp;
  readonly node: CallSite;
  readonly callee: Node;
  /** The function, or for a method call its receiver. */
  readonly target: Operand;
  readonly method: Step | undefined;
  /** The `this` of a `super(…)` call. */
  readonly instance: Operand;
  readonly args: readonly Argument[];
  readonly use: Use;
  readonly inLoop: boolean;
}

/** On the edge out of a test of one variable: `x`, `x instanceof C`, `isC(x)`, `x === "a"` or `typeof x === "a"`. */
export interface Assumption {
  readonly op: "assume";
  readonly variable: Variable;
  /** The class or the type guard. Missing where the variable is tested for being set. */
  readonly test: Node | undefined;
  /** The text that the variable, or its `typeof`, is compared with. */
  readonly equals?: { readonly text: string; readonly isTypeof: boolean } | undefined;
  readonly holds: boolean;
}

export interface Build {
  readonly op: "build";
  readonly to: Temp;
  readonly node: Node;
  readonly parts: readonly Part[];
  readonly inLoop: boolean;
}

export type Departure = "return" | "yield" | "throw" | "unmodelled";

export type Instruction =
  | Read
  | Write
  | Invoke
  | Assumption
  | { readonly op: "parameter"; readonly to: Temp; readonly index: number | "this"; readonly isRest: boolean }
  | Build
  | { readonly op: "concat"; readonly to: Temp; readonly from: readonly Operand[]; readonly node: Node }
  | { readonly op: "copy"; readonly to: Temp; readonly from: Operand }
  | { readonly op: "closure"; readonly to: Temp; readonly node: Node }
  | { readonly op: "await"; readonly to: Temp; readonly from: Operand; readonly node: Node }
  | { readonly op: "catch"; readonly to: Temp }
  | { readonly op: "leave"; readonly how: Departure; readonly from: Operand; readonly node: Node };

export interface Block {
  /** Blocks are numbered in source order, so that a loop is done before what follows it. */
  index: number;
  readonly instructions: Instruction[];
  readonly successors: Block[];
  /** The `catch` or `finally` that an exception goes to. */
  handler: Block | undefined;
  /** Whether a `catch` in this function gets exceptions from here. */
  isGuarded: boolean;
}

export interface Graph {
  readonly node: Node;
  /** The first is the entry, and the last is the normal exit. */
  readonly blocks: readonly Block[];
  readonly tempCount: number;
  readonly parameterCount: number;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
}

export function* instructionsOf(graph: Graph): Iterable<Instruction> {
  for (const block of graph.blocks) yield* block.instructions;
}

export function variableOf({ root }: Place): Variable | undefined {
  return typeof root === "object" ? root : undefined;
}

/** The node that names the whole place. */
export function nodeOf(place: Place): Node {
  return place.steps.at(-1)?.node ?? place.node;
}

export function below(place: Place, step: Step): Place {
  return { ...place, steps: [...place.steps, step] };
}

export function placeAt(root: Variable | Operand, node: Node): Place {
  return { root, node, steps: [] };
}
