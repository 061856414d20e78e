// Calls that are not followed to their end, because a budget has run out.

import type { Node } from "../../compiler/compiler.js";
import { UNKNOWN_NAME } from "../heap/keys.js";
import { withoutStrings } from "../heap/narrowing.js";
import { doubted } from "../heap/objects.js";
import { join, joinAll, NOTHING, objectsValue, objectValue, taintValue } from "../heap/values.js";
import { type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { kindOf } from "../questions/kinds.js";
import { isSelfContained } from "../questions/variables.js";
import { argumentsFrom } from "./arguments.js";
import type { Sink } from "./effects.js";
import type { Frame, Invocation } from "./frame.js";
import { store } from "./stores.js";

export const RECURSION: Sink = { how: "lost", detail: "That function calls itself, and is too intricate to follow." };

/** Intricate functions mostly merge, migrate or rewrite settings, so holders are followed on as if they came back. */
function likelyResult(frame: Frame, call: Invocation): Value {
  const { cx, heap } = frame;
  if (frame.mayHaveCarriers || (call.name && kindOf(cx, call.node).isPrimitive)) return NOTHING;
  return objectsValue(argumentsFrom(frame, call).objects.filter((object) => heap.hasTaint(objectValue(object))));
}

/** A function that can reach nothing but its arguments may have put any secret in them into any of them. */
function mixArguments(frame: Frame, call: Invocation): Value {
  const given = argumentsFrom(frame, call);
  const anywhere = doubted(taintValue(taintsIn(frame.heap, given, "reach")), { reason: "budget", node: call.name });
  const objects = objectsValue(withoutStrings(given).objects);
  store(frame, objects, UNKNOWN_NAME, anywhere, call.site);
  return kindOf(frame.cx, call.node).mayBeString ? join(anywhere, objects) : objects;
}

/** Says that the value is lost here, unless it cannot have gone far. Gives what stands for the call's result. */
export function giveUp(frame: Frame, fn: Node, self: Value | undefined, call: Invocation, loss: Sink): Value {
  if (loss === RECURSION && isSelfContained(frame.cx, fn)) return mixArguments(frame, call);
  const given = joinAll([self ?? NOTHING, call.receiver, argumentsFrom(frame, call)]);
  frame.sink(loss, call.site, taintsIn(frame.heap, given, "reach"));
  return likelyResult(frame, call);
}
