// The resolver's answers.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import type { Behaviour } from "../models/model.js";
import { idOf, memoized } from "../program/context.js";

/** A parameter of a function that has returned or is still running, and what one call gave it. */
export interface Binding {
  readonly parameter: ts.ParameterDeclaration;
  readonly given: readonly Node[];
}

interface Common {
  /** For a result of `bind`: how many arguments it has already. */
  readonly bound?: number;
  /** What a package's wrapper does around it. */
  readonly wrapping?: Behaviour["wraps"];
}

export interface BodyTarget extends Common {
  readonly kind: "body";
  /** A function, or a class for its construction. */
  readonly fn: Node;
  /** For a function that another one returned: that one's arguments. */
  readonly bindings?: readonly Binding[];
}

export interface ModelTarget extends Common {
  readonly kind: "model";
  readonly package: string;
  readonly name: string;
  readonly behaviour: Behaviour;
  /** The signature's. */
  readonly declaration: Node | undefined;
}

export interface UnknownTarget extends Common {
  readonly kind: "unknown";
  readonly declaration: Node | undefined;
  /** The packages that `trust` may name it by, the one that the user knows first. */
  readonly packages: readonly string[];
  /** Set where it is a parameter, so that the callers decide what runs. */
  readonly parameter?: ts.ParameterDeclaration;
}

export type Target = BodyTarget | ModelTarget | UnknownTarget;

/** Equal for targets that do the same. */
export const targetId = memoized((cx, target: Target): string => {
  const ids = (parts: readonly (object | undefined)[]): string => parts.map((part) => part && idOf(part)).join("-");
  const core =
    target.kind === "body"
      ? ids([target.fn, ...(target.bindings ?? []).flatMap(({ given }) => given)])
      : target.kind === "model"
        ? ids([target.behaviour, target.declaration])
        : `${ids([target.declaration, target.parameter])}${target.packages[0] ?? ""}`;
  return `${target.kind}${core}+${target.bound ?? ""}${target.wrapping ?? ""}`;
});

/** What `bind` gives for this many arguments, of which the first is `this`. */
export function bindTo(target: Target, argumentCount: number): Target {
  return { ...target, bound: Math.max(argumentCount - 1, 0) };
}
