// Whether a use takes the Secrets in a value or only looks at them, as far as the types say.

import type ts from "typescript";
import { calledDeclarationOf, libraryCallOf, MOVING_METHODS, wrapperCallOf } from "../calls/library-calls.js";
import { isLoggingCall } from "../calls/logging.js";
import { standardNameOf } from "../calls/standard-names.js";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { instructionsOf, nodeOf, variableOf, type CallSite, type Read, type Use } from "../flow/graph.js";
import { graphOf } from "../flow/lower-function.js";
import { ownerOf } from "../flow/variables.js";
import {
  argumentsOf,
  contains,
  isCall,
  isInlineFunction,
  methodOf,
  rewrap,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { resultTypeOf, typeOf } from "../types/expression-types.js";
import { holdsSecret } from "../types/holding.js";
import { facetsOf, isSecret } from "../types/types.js";
import { isImporting, makesAlias } from "./aliases.js";
import { factsOf } from "./ownership.js";
import { readsIn } from "./parameters.js";
import { runsOnce } from "./runs-once.js";

/** Collection methods whose result is no longer in the collection. */
const TAKERS = new Set(["pop", "shift", "splice", "next"]);
/** Collection methods whose result stays in the collection. */
const PEEKERS = new Set(["at", "find", "findLast", "get", "deref"]);

function standardMethodOf(cx: Context, call: Call): string | undefined {
  const declaration = calledDeclarationOf(cx, call);
  const method = methodOf(cx.K, call);
  const isStandard = method && declaration && standardNameOf(cx, declaration)?.isLanguage;
  return isStandard && holdsSecret(cx, typeOf(cx, method.receiver)) ? (method.name ?? "") : undefined;
}

/** Whether a call gives a `Secret` that its collection still holds. */
export function peeksAtSecret(cx: Context, call: CallSite): boolean {
  return (
    isCall(cx.K, call) &&
    PEEKERS.has(methodOf(cx.K, call)?.name ?? "") &&
    standardMethodOf(cx, call) !== undefined &&
    holdsSecret(cx, resultTypeOf(cx, call))
  );
}

function takesWhatItIsGiven(cx: Context, argument: Node): boolean {
  const { compiler } = cx;
  const callback = unwrap(cx.K, argument);
  if (!isInlineFunction(cx.K, callback)) {
    const signatures = facetsOf(cx, typeOf(cx, callback)).flatMap((facet) => compiler.callSignaturesOf(facet));
    return signatures.some((signature) =>
      [0, 1].some((index) => holdsSecret(cx, compiler.parameterTypeOf(signature, index))),
    );
  }
  const isParameter = (declaration: Node | undefined): boolean =>
    !!declaration && callback.parameters.some((parameter) => contains(parameter, declaration));
  return [...readsIn(cx, callback, runsOnce)].some(
    (read) => isParameter(variableOf(read.place)?.declaration) && movesOut(cx, read),
  );
}

function receiverMoves(cx: Context, call: Call, result: Use): boolean {
  const method = methodOf(cx.K, call);
  if (!method) return false;
  if (isSecret(cx, typeOf(cx, unwrap(cx.K, method.receiver)))) return MOVING_METHODS.has(method.name);
  const name = standardMethodOf(cx, call);
  if (name === undefined) return false;
  return argumentsOf(call).some((argument) => takesWhatItIsGiven(cx, argument)) || resultTakes(cx, call, name, result);
}

function resultTakes(cx: Context, call: Call, name: string, result: Use): boolean {
  return !TAKERS.has(name) && !PEEKERS.has(name) && holdsSecret(cx, resultTypeOf(cx, call)) && moves(cx, result);
}

/** The inline callbacks of a collection's method, if its secrets can go nowhere but into those. */
export function callbacksGiven(cx: Context, use: Use): (ts.ArrowFunction | ts.FunctionExpression)[] | undefined {
  if (use.kind !== "receiver" || !isCall(cx.K, use.call)) return undefined;
  const name = standardMethodOf(cx, use.call);
  if (name === undefined || resultTakes(cx, use.call, name, use.result)) return undefined;
  const takers = argumentsOf(use.call)
    .filter((argument) => takesWhatItIsGiven(cx, argument))
    .map((argument) => unwrap(cx.K, argument));
  return takers.length && takers.every((taker) => isInlineFunction(cx.K, taker)) ? takers : undefined;
}

/** What becomes of the result of each call in a function. */
const resultUsesIn = memoized((cx, owner: Node): Map<Node, Use> => {
  const calls = [...instructionsOf(graphOf(cx, owner))].filter((instruction) => instruction.op === "call");
  return new Map(calls.map(({ node, use }) => [node, use]));
});

/** `guard` gives back what it gets, so its argument goes where its result goes. */
function guardMoves(cx: Context, call: Call): boolean {
  const result = resultUsesIn(cx, ownerOf(cx, call)).get(call);
  return !makesAlias(cx, call) && (!result || moves(cx, result));
}

function argumentMoves(cx: Context, call: CallSite, index: number): boolean {
  const name = isCall(cx.K, call) ? libraryCallOf(cx, call) : undefined;
  if (isCall(cx.K, call) && (name === "guard" || name === "scrub")) return name === "guard" && guardMoves(cx, call);
  const wrapperCall = isCall(cx.K, call) ? wrapperCallOf(cx, call) : undefined;
  if (isCall(cx.K, call) && wrapperCall?.borrowed) return argumentsOf(call)[index] === wrapperCall.receiver;
  const signature = cx.compiler.signatureOf(call);
  // Loggers such as pino take a generic `T`, which would count as holding the secret.
  if (!signature || (isCall(cx.K, call) && isLoggingCall(cx, call))) return false;
  return holdsSecret(cx, cx.compiler.parameterTypeOf(signature, index));
}

export const moves: (cx: Context, use: Use) => boolean = memoized((cx, use: Use): boolean => {
  switch (use.kind) {
    case "move":
    case "borrow":
      return use.kind === "move";
    case "argument":
      return argumentMoves(cx, use.call, use.index);
    case "receiver":
      return isCall(cx.K, use.call) && receiverMoves(cx, use.call, use.result);
    case "base":
      return holdsSecret(cx, typeOf(cx, use.access)) && moves(cx, use.result);
  }
});

/** In `key.exposeSecret.call(key, …)`, it is the second `key` that moves. */
function isOnlyBorrowed(cx: Context, method: Node): boolean {
  const { parent } = rewrap(cx.K, method);
  const call = isCall(cx.K, parent) ? parent : rewrap(cx.K, parent).parent;
  return isCall(cx.K, call) && wrapperCallOf(cx, call)?.borrowed === method;
}

/** Whether a read moves a `Secret` out of its place. */
export function movesOut(cx: Context, { place, use }: Read): boolean {
  if (use.kind === "borrow" && !place.steps.some(({ key }) => MOVING_METHODS.has(key))) return false;
  const variable = variableOf(place);
  // A bare `this` is handed around freely: no method can move a field out of it.
  if (!place.steps.length && (!variable || variable.name === "this")) return false;
  const { isTracked, member } = factsOf(cx, place);
  if (!isTracked || isImporting(cx, place)) return false;
  return member ? member === "moving" && !isOnlyBorrowed(cx, nodeOf(place)) : moves(cx, use);
}
