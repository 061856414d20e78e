// The calls that open a secret.

import type { Node } from "../compiler/compiler.js";
import { memoized } from "../program/context.js";
import { argumentsOf, isCall, methodOf, type Call } from "../syntax/syntax.js";
import { libraryCallOf, wrapperCallOf } from "./library-calls.js";

const SCOPE_METHODS = ["exposeSecret", "tryExposeSecret", "derive"];

export interface Opening {
  readonly call: Call;
  /** Such as `"Secret.exposeSecret"`. */
  readonly name: string;
  readonly method: string;
  readonly secret: Node | undefined;
  /** Missing for `handOver`. */
  readonly scope: Node | undefined;
}

export const openingAt = memoized((cx, call: Node): Opening | undefined => {
  if (!isCall(cx.K, call)) return undefined;
  const direct = wrapperCallOf(cx, call);
  // A method that was bound or destructured is known by its signature.
  const name = direct?.name ?? libraryCallOf(cx, call) ?? "";
  const [, method = ""] = name.split(".");
  if (method !== "handOver" && !SCOPE_METHODS.includes(method)) return undefined;
  const secret = direct?.receiver ?? methodOf(cx.K, call)?.receiver;
  return { call, name, method, secret, scope: (direct?.args ?? argumentsOf(call))[0] };
});
