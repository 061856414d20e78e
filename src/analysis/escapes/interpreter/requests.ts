import { holderSpread } from "../../calls/openings.js";
import { bodyTarget } from "../../calls/resolver.js";
import type { Node } from "../../compiler/compiler.js";
import { graphOf } from "../../flow/lower-function.js";
import { idOf, type Context } from "../../program/context.js";
import { isClass } from "../../syntax/syntax.js";
import { EMPTY, shapeOf, type Shape } from "../heap/shapes.js";
import { CLEAN, joinAll, valueOf, type Value } from "../heap/values.js";
import type { Request, Subject } from "./effects.js";
import type { Frame, Invocation } from "./frame.js";

/** Whether a value may bring a holder with it: it has one, or a function that may make one. */
export function mayBringHolder({ heap, cx, receivedFunctions }: Frame, value: Value): boolean {
  return heap.everythingIn(value, true).some((thing) => {
    if (thing.kind === "function")
      return (
        receivedFunctions.has(thing) || (thing.target.kind === "body" && holderSpread(cx).nodes.has(thing.target.fn))
      );
    return thing.kind === "holder" || thing.kind === "rejection";
  });
}

export function requestFor(
  frame: Frame,
  fn: Node,
  { receiver, args, rest }: Pick<Invocation, "receiver" | "args" | "rest">,
  subject: Subject = frame.setting.subject,
): Request {
  const { cx, heap } = frame;
  const count = Math.max(args.length + (rest ? 1 : 0), graphOf(cx, fn).parameterCount);
  const values = Array.from({ length: count }, (_, index) => args[index] ?? rest ?? CLEAN);
  const self = valueOf(heap.function(bodyTarget(cx, fn)));
  const all = joinAll([self, receiver, ...values]);
  const hasRejection = heap.promisesIn(all).some((thing) => thing.kind === "rejection" && thing.reason.things.length);
  if (subject === "value" && !heap.matters(all) && !hasRejection) {
    const idleDepth = frame.setting.idleDepth + 1;
    const key = `${idOf(fn)} ${count} idle ${idleDepth}`;
    return { fn, subject, self: EMPTY, receiver: EMPTY, args: values.map(() => EMPTY), idleDepth, key };
  }
  // Most calls bring no holder and no callback, and so share the summary that the function has anyway.
  const hasCallback = (): boolean =>
    heap
      .everythingIn(joinAll(values))
      .some(
        (thing) => thing.kind === "function" && !(thing.target.kind === "body" && isClass(cx.K, thing.target.fn)),
      ) || heap.everythingIn(self, true).some((thing) => frame.receivedFunctions.has(thing));
  if (subject === "holders" && !hasRejection && !heap.matters(all) && !hasCallback()) return rootRequest(cx, fn);
  const shape = (value: Value): Shape => shapeOf(heap, value, "in");
  const inputs = { self: shape(self), receiver: shape(receiver), args: values.map(shape) };
  const shapes = [inputs.self, inputs.receiver, ...inputs.args];
  return { ...inputs, fn, subject, idleDepth: 0, key: [subject, ...shapes.map(({ id }) => id)].join(";") };
}

/** A function, a class or a file as it runs when nothing is known of who calls it. */
export function rootRequest(cx: Context, fn: Node): Request {
  return { fn, subject: "holders", self: EMPTY, receiver: EMPTY, args: [], idleDepth: 0, key: `root ${idOf(fn)}` };
}
