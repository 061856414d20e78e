// Calls of the library that open a secret or make one.

import type { Opening } from "../../calls/openings.js";
import { idOf } from "../../program/context.js";
import { TEXT } from "../heap/parts.js";
import { CLEAN, functionsOf, joinAll, secretValue, valueOf, type Hop, type Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";
import { invoke } from "./invoke.js";

/** What a scope with no body, such as `axios.create`, makes of the value is not followed out of it. */
function holdersFrom(frame: Frame, scope: Value, call: Invocation, hop: Hop): Value {
  const given = { node: call.node, callee: scope, receiver: CLEAN, args: [secretValue([])] };
  return joinAll(
    functionsOf(scope).map((target) => (target.kind === "body" ? invoke(frame, target, given, hop) : CLEAN)),
  );
}

export function open(frame: Frame, { name, method }: Opening, scope: Value, call: Invocation): Value {
  const { heap, cx } = frame;
  const isOutside = frame.setting.subject === "holders";
  const hop: Hop = {
    node: call.node,
    note: `The secret is ${method === "handOver" ? "handed over" : "exposed"} here.`,
    opens: true,
  };
  if (method === "handOver") return isOutside ? heap.holder({ parts: TEXT, trail: [hop], isReceived: false }) : CLEAN;

  // The secret that opens here has an analysis of its own; the scope is run for what it does with all else.
  const result = joinAll([
    frame.callBack(call.node, scope, []),
    isOutside ? holdersFrom(frame, scope, call, hop) : CLEAN,
  ]);
  if (method === "derive") return valueOf(...heap.promisesIn(result));
  if (name === "RTSecret.exposeSecret") return result;
  const pair = heap.fresh(`exposure ${idOf(call.node)}`);
  heap.addToCell(pair, name === "Secret.exposeSecret" ? "1" : "value", result);
  return valueOf(pair);
}

/** What goes into a new secret is safe there. */
export function runMaker(frame: Frame, call: Invocation): Value {
  const result = frame.callBack(call.node, call.args[0] ?? CLEAN, []);
  return valueOf(...frame.heap.promisesIn(result));
}
