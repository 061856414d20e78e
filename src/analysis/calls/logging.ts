import type { Context } from "../program/context.js";
import type { Call } from "../syntax/syntax.js";
import { targetsOf } from "./resolver.js";

/** Whether all that a call can do is to log. */
export function isLoggingCall(cx: Context, call: Call): boolean {
  return targetsOf(cx, call).every((target) => target.kind === "model" && target.behaviour.logs);
}
