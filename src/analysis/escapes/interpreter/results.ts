// The new values that a call without a body makes.

import type { Holding } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { isAccess, quoted } from "../../syntax/syntax.js";
import { isThenable, typeOf } from "../../types/expression-types.js";
import { isNumeric, isPrimitive, isScalar } from "../../types/types.js";
import { essence, stringified, thrown } from "../heap/copies.js";
import { inside, partsFromPaths, TEXT } from "../heap/parts.js";
import {
  CLEAN,
  functionsOf,
  join,
  joinAll,
  joinTrails,
  passing,
  secretValue,
  siteAt,
  valueOf,
} from "../heap/values.js";
import type { Fresh, Hop, Value } from "../heap/values.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";

export function madeBy({ heap, cx }: Frame, call: Invocation, part = ""): Fresh {
  const object = heap.fresh(`made ${idOf(call.node)} ${part}`);
  object.isSingle = !!call.isSingle;
  return object;
}

/** An object of which nothing is known, so that what is put into it later can be followed. */
export function cleanResult(frame: Frame, call: Invocation): Value {
  const { resultType, node } = call;
  return resultType && isPrimitive(frame.cx, resultType)
    ? CLEAN
    : valueOf(frame.heap.fresh(`result ${idOf(node)}`));
}

/** A number made from text is clean. One made from a number that is the secret is that secret still. */
function keepsNumber({ cx, heap }: Frame, { name, written = [], args, receiver, resultType }: Invocation): boolean {
  if (!resultType || !isNumeric(cx, resultType)) return false;
  if (heap.matters(receiver, false))
    return !!name && isAccess(cx.K, name) && isNumeric(cx, typeOf(cx, name.expression));
  return written.some(
    (argument, index) => heap.matters(args[index] ?? CLEAN, false) && isNumeric(cx, typeOf(cx, argument)),
  );
}

/** A result made from `text`, such as an encoding of it or an object that keeps it. */
export function copyResult(frame: Frame, call: Invocation, text: Value, mayBeNumber = true): Value {
  const { cx, heap } = frame;
  const type = call.resultType;
  if (type && isScalar(cx, type) && !(mayBeNumber && text !== CLEAN && keepsNumber(frame, call))) return CLEAN;
  const value = passing(text, call.node, () => `${quoted(cx.K, call.name, "This call")} makes a copy of it.`);
  if (type && isPrimitive(cx, type)) return value;
  const blob = heap.fresh(`copy ${idOf(call.node)}`);
  blob.isBlob = true;
  return join(value, valueOf(blob));
}

/** An error that is given a holder keeps it as its cause. Its message holds only what the arguments' own do. */
export function errorResult(frame: Frame, call: Invocation): Value {
  const { heap } = frame;
  const given = argumentsIn(call);
  const trail = heap.carried(given, false);
  if (trail) return copyResult(frame, call, secretValue(trail));
  const [first = CLEAN, ...others] = call.args;
  const texts = heap.holdersIn(stringified(heap, first));
  const kept = heap.holdersIn(joinAll([first, ...others]));
  return joinAll([
    ...texts.flatMap((holder) =>
      ["message", "stack"].map((key) => heap.holder({ ...holder, parts: inside(key, TEXT, "") })),
    ),
    ...kept.map((holder) => heap.holder({ ...holder, parts: inside("cause", holder.parts, "") })),
    cleanResult(frame, call),
  ]);
}

function holderFrom(
  frame: Frame,
  text: Value,
  paths: readonly string[],
  hiddenAt: string | undefined,
  hop: Hop,
  errorOf?: string,
): Value {
  const { heap } = frame;
  const hidden = hiddenAt === undefined ? 0 : hiddenAt ? hiddenAt.split(".").length : Infinity;
  const parts = partsFromPaths(
    paths.map((path) => (path ? path.split(".") : [])),
    hidden,
    errorOf,
  );
  const sources = text.secret ? [{ trail: text.secret, isReceived: false }] : heap.holdersIn(text);
  return joinAll(
    sources.map(({ trail, isReceived }) =>
      heap.holder({
        parts,
        isReceived,
        trail: joinTrails(
          trail.filter(({ node }) => node !== hop.node),
          [hop],
        ),
      }),
    ),
  );
}

export interface Held {
  readonly result: Value;
  readonly error: Value;
}

export function hold(frame: Frame, holding: Holding, home: string, from: Value, call: Invocation): Held {
  const text = essence(frame.heap, from);
  if (text === CLEAN) return { result: CLEAN, error: CLEAN };
  const { result, error, hiddenAt } = holding;
  const hop = (what: string): Hop => ({
    node: call.node,
    note: `${quoted(frame.cx.K, call.name, "This call")} keeps it in ${what}.`,
  });
  return {
    result: result ? holderFrom(frame, text, result, hiddenAt, hop("its result")) : CLEAN,
    error: error ? holderFrom(frame, text, error, hiddenAt, hop("its errors"), home) : CLEAN,
  };
}

/** Fails with an error in the way that the call does, runs its callbacks, and gives what that adds to its result. */
export function conclude(frame: Frame, call: Invocation, error: Value, runsCallbacks: boolean): Value {
  const { heap } = frame;
  const callbacks = runsCallbacks ? call.args.filter((argument) => functionsOf(argument).length) : [];
  const isPromised = error !== CLEAN && (!call.resultType || isThenable(frame.cx, call.resultType));
  const results = callbacks.map((callback) =>
    frame.callBack(call.node, callback, [isPromised ? CLEAN : thrown(heap, error)]),
  );
  // A known function is trusted to wait for the work that its callback starts.
  frame.waitFor(heap.promisesIn(joinAll(results)));
  if (isPromised) return frame.rejection(call.node, error);
  if (!callbacks.length) frame.raise(error, siteAt(call.node));
  return CLEAN;
}
