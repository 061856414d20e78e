// Whether a string with a mask in it is meant for people.

import { calledDeclarationOf } from "../calls/library-calls.js";
import { isLoggingCall } from "../calls/logging.js";
import { standardNameOf } from "../calls/standard-names.js";
import type { ModelTarget } from "../calls/targets.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import {
  accessedKey,
  findAncestor,
  is,
  isAccess,
  isAssignment,
  isCall,
  isClass,
  isFunction,
  type Call,
} from "../syntax/syntax.js";
import { propertiesNamed, resultTypeOf, typeOf } from "../types/expression-types.js";
import { isScalar } from "../types/types.js";
import { endsOf, type End, type Stop } from "./trail.js";

function makesError(cx: Context, call: Call): boolean {
  const isSuper = is(call.expression, cx.K.SuperKeyword);
  const made = isSuper ? findAncestor(call, (node) => isClass(cx.K, node)) : call;
  const declaration = calledDeclarationOf(cx, call);
  if (declaration && standardNameOf(cx, declaration)?.owner === "assert") return true;
  if (!made) return false;
  const type = isSuper ? cx.compiler.typeAt(made) : typeOf(cx, made);
  return ["message", "stack"].every((key) => propertiesNamed(cx, type, key).length);
}

/** Whether an expression is thrown, given to an error's constructor, or made an error's `message`. */
function isErrorText(cx: Context, node: Node): boolean {
  const { K } = cx;
  const { parent } = node;
  if (isCall(K, parent)) return parent.expression !== node && makesError(cx, parent);
  if (!isAssignment(K, parent) || !isAccess(K, parent.left)) return is(parent, K.ThrowStatement);
  const owner = typeOf(cx, parent.left.expression);
  return accessedKey(K, parent.left) === "message" && propertiesNamed(cx, owner, "stack").length > 0;
}

/** Whether an expression is written inside a logging call or an error, whatever calls lie between. */
function standsInDisplay(cx: Context, value: Node): boolean {
  const { K } = cx;
  for (let node = value; !is(node.parent, K.SourceFile) && !is(node.parent, K.Block); node = node.parent) {
    const { parent } = node;
    if (isFunction(K, parent) && !isCall(K, parent.parent)) return false;
    if (isErrorText(cx, node) || (isCall(K, parent) && isLoggingCall(cx, parent))) return true;
  }
  return false;
}

function needsValue({ given }: End): boolean {
  const { uses, holds, logs } = given?.target.behaviour ?? {};
  return !logs && !!(uses ?? holds);
}

/** Whether a call gives text that is made from what it gets, as `trim`, `join` and `util.format` do. */
function reshapes(cx: Context, call: Call, { behaviour }: ModelTarget): boolean {
  const mayCopy = !!(behaviour.copies ?? behaviour.masks) || behaviour.unlisted === "language";
  return mayCopy && !behaviour.uses && !isScalar(cx, resultTypeOf(cx, call)) && !makesError(cx, call);
}

/** Whether the text that `conversion` gives reaches a log or an error's message, and nothing else. */
export function isForDisplay(cx: Context, conversion: Node): boolean {
  const shown: Stop[] = [];
  const ends = endsOf(cx, conversion, [], true, {
    follows: () => true,
    passes: (stop) => !isErrorText(cx, stop.node) || !shown.push(stop),
    copies: (call, target) => reshapes(cx, call, target),
  });
  if (ends.some(needsValue)) return false;
  const isShown = (end: End): boolean =>
    !!end.given?.target.behaviour.logs || [end.node, ...end.calls].some((node) => standsInDisplay(cx, node));
  return standsInDisplay(cx, conversion) || (ends.every(isShown) && ends.length + shown.length > 0);
}
