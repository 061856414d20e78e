import { wrapperCallOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { relatedAt, spanOf, type Finding } from "../findings/findings.js";
import { exposureOf, nextHandleOf, useNextHandle } from "../fixes/next-handle.js";
import { nodeOf, variableOf, type Place, type Use } from "../flow/graph.js";
import { locate } from "../syntax/positions.js";
import { is, isCall, methodOf, quoted } from "../syntax/syntax.js";
import type { Path } from "./extents.js";
import type { Violation } from "./move-check.js";
import { factsOf, type Obstacle } from "./ownership.js";

const OBSTACLES: Record<Obstacle, string> = {
  import: "it belongs to another module, where other code can use it too",
  module: "it belongs to the module, and this function may run more than once",
  capture: "it belongs to an outer function, and this one may run more than once",
  field: "it is a field, so the object would keep the old handle",
  getter: "it comes from a getter, which would give the old handle again",
  element: "it is an element of a collection, which would keep the old handle",
};

/** Keys that are not plain names are left out, as they come from literals. */
function nameOfPlace(cx: Context, place: Place, path: Path = factsOf(cx, place).path): string {
  const keys = path.map((key, index) => {
    const isWritten = is(place.steps[index]?.node, cx.K.ElementAccessExpression);
    if (/^\d{1,3}$/.test(key ?? "")) return `[${key ?? ""}]`;
    return key !== undefined && !isWritten && /^[#\w$]+$/.test(key) ? `.${key}` : "[…]";
  });
  return `\`${variableOf(place)?.name ?? "…"}${keys.join("")}\``;
}

/** The method of a `Secret` that a use gives the value to as its receiver. */
function methodAt(cx: Context, use: Use): string | undefined {
  const wrapperCall = "call" in use && isCall(cx.K, use.call) ? wrapperCallOf(cx, use.call) : undefined;
  return use.kind === "receiver" || wrapperCall?.borrowed ? wrapperCall?.name.split(".")[1] : undefined;
}

function describeMove(cx: Context, use: Use, node: Node): string {
  const { K } = cx;
  const method = methodAt(cx, use);
  if (method) return `\`${method}\` used it`;
  if (use.kind === "argument" && isCall(K, use.call))
    return `it was passed to ${quoted(K, use.call.expression, "a function")}`;
  if (use.kind === "receiver" && isCall(K, use.call)) return `\`${methodOf(K, use.call)?.name ?? "a method"}\` used it`;
  const { parent } = node;
  if (is(parent, K.AwaitExpression)) return "it was awaited";
  if (is(parent, K.ForOfStatement)) return "it was iterated";
  if (is(parent, K.SpreadElement) || is(parent, K.SpreadAssignment)) return "it was spread";
  if (is(parent, K.ReturnStatement) || is(parent, K.YieldExpression)) return "it was handed to the caller";
  if (is(node, K.BindingElement)) return "it was destructured";
  return is(parent, K.VariableDeclaration) || is(parent, K.BinaryExpression) ? "it was assigned" : "it was stored";
}

function remedyFor(cx: Context, use: Use, node: Node, isEarlierTurn: boolean): string {
  if (isEarlierTurn) return "A Secret's count must be known when compiling, so use an RTSecret in a loop.";
  const exposure = exposureOf(cx, node);
  const next = exposure && nextHandleOf(cx, exposure);
  if (next) return `Use the next handle, \`${next.getText()}\`.`;
  if (exposure) return "Use the next handle: `const [next, result] = …exposeSecret(…)`.";
  const method = methodAt(cx, use);
  if (method === "handOver") return "It gives up the other exposures, so `split` the secret first, or use an RTSecret.";
  return method ? "Use what that call returned." : "Give each use its own part with `split`, or use an RTSecret.";
}

export function explain(cx: Context, violation: Violation): Finding {
  if (violation.kind === "shared") {
    const { node, obstacle } = violation;
    const subject = quoted(cx.K, is(node, cx.K.BindingElement) ? node.name : node, "this secret");
    const message = `Cannot move ${subject}: ${OBSTACLES[obstacle]}. Take the Secret as a parameter, or use an RTSecret.`;
    return { ...spanOf(node), name: "shared-secret", message };
  }
  const { place, move, isEarlierTurn } = violation;
  const [node, moved] = [nodeOf(place), nodeOf(move.read.place)];
  const [usedName, movedName] = [nameOfPlace(cx, place), nameOfPlace(cx, move.read.place, move.path)];
  const { file, start } = spanOf(moved);
  const when = `${isEarlierTurn ? "in an earlier turn of this loop, " : ""}on line ${locate(file, start).line}`;
  const { use } = move.read;
  const passedName = nameOfPlace(cx, move.read.place);
  const how =
    passedName !== movedName && use.kind === "argument" && isCall(cx.K, use.call)
      ? `${quoted(cx.K, use.call.expression, "a function")} took it out of ${passedName}`
      : describeMove(cx, use, moved);
  return {
    ...spanOf(node),
    name: "use-after-move",
    message: `${usedName} is used after ${usedName === movedName ? "it" : movedName} moved ${when}, where ${how}. ${remedyFor(cx, move.read.use, moved, isEarlierTurn)}`,
    related: [relatedAt(moved, `${movedName} moved here${isEarlierTurn ? ", in an earlier turn of this loop" : ""}.`)],
    fix: () => (isEarlierTurn ? undefined : useNextHandle(cx, moved, node)),
  };
}
