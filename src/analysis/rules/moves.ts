// `use-after-move` and `shared-secret`.

import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import type { Finding } from "../findings/findings.js";
import { ownerOf } from "../flow/variables.js";
import { explain } from "../moves/messages.js";
import { findMoveViolations } from "../moves/move-check.js";
import { unitOf } from "../moves/ownership.js";
import { scanOf } from "../reach/scan.js";
import { isAccess } from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { holdsSecret } from "../types/holding.js";
import { isPrimitive } from "../types/types.js";

/** Such as `text.length`, whose type is slow to ask for. */
function isMemberOfPrimitive(cx: Context, reference: Node): boolean {
  return isAccess(cx.K, reference) && isPrimitive(cx, typeOf(cx, reference.expression));
}

export function* checkMoves(cx: Context, file: SourceFile): Iterable<Finding> {
  const owners = new Set<Node>();
  for (const reference of scanOf(cx, file).references) {
    const owner = ownerOf(cx, reference);
    if (!owners.has(owner) && !isMemberOfPrimitive(cx, reference) && holdsSecret(cx, typeOf(cx, reference)))
      owners.add(owner);
  }
  for (const unit of new Set(Array.from(owners, (owner) => unitOf(cx, owner)))) {
    cx.cancellation?.check();
    for (const violation of findMoveViolations(cx, unit)) yield explain(cx, violation);
  }
}
