// Calls that never return. Lowering leaves them to each analysis, as one of those asks the checker about few calls.

import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { is } from "../syntax/syntax.js";
import { resultTypeOf } from "../types/expression-types.js";
import { awaitedFacetsOf } from "../types/types.js";
import type { Instruction } from "./graph.js";

/** For a call or an `await`. */
export function neverEnds(cx: Context, node: Node): boolean {
  const { K, compiler } = cx;
  if (!is(node, K.AwaitExpression)) return !!(resultTypeOf(cx, node).flags & compiler.typeFlags.Never);
  const outcomes = is(node.expression, K.CallExpression) ? awaitedFacetsOf(cx, resultTypeOf(cx, node.expression)) : [];
  return outcomes.length > 0 && outcomes.every(({ flags }) => flags & compiler.typeFlags.Never);
}

/** Whether nothing runs after an instruction, unless it throws. */
export function isDeadEnd(cx: Context, instruction: Instruction): boolean {
  if (instruction.op === "await") return is(instruction.node, cx.K.AwaitExpression) && neverEnds(cx, instruction.node);
  return instruction.op === "call" && neverEnds(cx, instruction.node);
}
