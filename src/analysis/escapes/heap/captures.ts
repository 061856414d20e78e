import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { instructionsOf, variableOf } from "../../flow/graph.js";
import { graphOf } from "../../flow/lower-function.js";
import { ownerOf, type Variable } from "../../flow/variables.js";
import { is } from "../../syntax/syntax.js";

/**
 * The variables of outer functions that a function uses. A module's own are left out: the secret can only be in one
 * after an escape that is reported anyway.
 */
const capturedBy = memoized((cx, fn: Node): readonly Variable[] => {
  if (is(fn, cx.K.SourceFile) || is(ownerOf(cx, fn), cx.K.SourceFile)) return [];
  const captures = new Set<Variable>();
  for (const instruction of instructionsOf(graphOf(cx, fn))) {
    const variable =
      instruction.op === "read" || instruction.op === "write" ? variableOf(instruction.place) : undefined;
    if (variable) captures.add(variable);
    if (instruction.op === "closure") for (const inner of capturedBy(cx, instruction.node)) captures.add(inner);
  }
  return [...captures].filter(({ owner }) => owner && owner !== fn && !is(owner, cx.K.SourceFile));
});

export function capturesOf(cx: Context, target: Target): readonly Variable[] {
  return target.kind === "body" ? capturedBy(cx, target.fn) : [];
}
