// Whether a use takes the Secrets in a value, or only looks at them.

import { calledDeclarationOf, MOVING_METHODS, runsOnce } from "../calls/library-calls.js";
import { isLoggingCall } from "../calls/logging.js";
import { standardNameOf } from "../calls/standard-names.js";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { instructionsOf, variableOf, type CallSite, type Read, type Use } from "../flow/graph.js";
import { graphOf } from "../flow/lower-function.js";
import { argumentsOf, contains, isCall, isInlineFunction, methodOf, unwrap, type Call } from "../syntax/syntax.js";
import { resultTypeOf, typeOf } from "../types/expression-types.js";
import { holdsSecret } from "../types/holding.js";
import { facetsOf, isSecret } from "../types/types.js";
import { factsOf } from "./ownership.js";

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

/** The reads in a function and in those inside it that `enters` accepts. */
export function* readsIn(cx: Context, fn: Node, enters: (cx: Context, inner: Node) => boolean): Iterable<Read> {
  for (const instruction of instructionsOf(graphOf(cx, fn))) {
    if (instruction.op === "read") yield instruction;
    else if (instruction.op === "closure" && enters(cx, instruction.node)) yield* readsIn(cx, instruction.node, enters);
  }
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
  if (argumentsOf(call).some((argument) => takesWhatItIsGiven(cx, argument))) return true;
  return !TAKERS.has(name) && !PEEKERS.has(name) && holdsSecret(cx, resultTypeOf(cx, call)) && moves(cx, result);
}

function argumentMoves(cx: Context, call: CallSite, index: number): boolean {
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

/** Whether a read moves a `Secret` out of its place. */
export function movesOut(cx: Context, { place, use }: Read): boolean {
  if (use.kind === "borrow" && !place.steps.some(({ key }) => MOVING_METHODS.has(key))) return false;
  const variable = variableOf(place);
  // A bare `this` is handed around freely: no method can move a field out of it.
  if (!place.steps.length && (!variable || variable.name === "this")) return false;
  const { isTracked, member } = factsOf(cx, place);
  return isTracked && (member ? member === "moving" : moves(cx, use));
}
