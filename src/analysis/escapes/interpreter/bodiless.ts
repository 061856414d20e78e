// Calls that have neither a body nor an entry in a model.

import { parametersOf } from "../../calls/references.js";
import { passagesOf, type Passage } from "../../calls/signatures.js";
import type { Node } from "../../compiler/compiler.js";
import { is, quoted } from "../../syntax/syntax.js";
import { essence, stringified } from "../heap/copies.js";
import {
  CLEAN,
  functionsOf,
  join,
  joinAll,
  passing,
  secretValue,
  valueOf,
  without,
  type Value,
} from "../heap/values.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { cleanResult, copyResult, madeBy } from "./results.js";

/** What the receiver itself is made from. A client or an error is not: its methods give clean results. */
function ownText({ heap }: Frame, { receiver, callee }: Invocation): Value {
  const own = join(receiver, callee);
  const texts = heap.holdersIn(own).filter(({ parts }) => parts.isText);
  return heap.carried(own, false) ? essence(heap, own) : essence(heap, valueOf(...texts));
}

/** Runs a function's callbacks, and gives what its signature hands back. */
function followSignature(frame: Frame, declaration: Node | undefined, call: Invocation, fromReceiver: Value): Value {
  const { heap, cx } = frame;
  const given = argumentsIn(call);
  const isIdle = !heap.matters(given) && !functionsOf(given).length && !heap.promisesIn(given).length;
  const passages = declaration && !isIdle ? passagesOf(cx, declaration) : [];
  const parameters = declaration && passages.length ? parametersOf(cx, declaration) : [];
  const args = call.rest ? [...call.args, call.rest] : call.args;
  const at = (index: number): number =>
    parameters.at(-1)?.dotDotDotToken ? Math.min(index, parameters.length - 1) : index;
  const flattened = (value: Value): Value =>
    join(secretValue(heap.carried(value)), valueOf(...heap.holdersIn(value), ...heap.promisesIn(value)));
  /** With `keepsParts`, an argument that is the type parameter itself comes as it is. */
  const taken = ({ takes }: Passage, values: readonly Value[], keepsParts = false): Value =>
    joinAll(
      values.map((value, index) => {
        const places = takes[at(index)] ?? [];
        if (places === "itself" && keepsParts) return value;
        return flattened(typeof places === "string" ? value : joinAll(places.map((key) => heap.read(value, key))));
      }),
    );

  const data = args.map((argument) => without(argument, "function"));
  const outputs = args.map((argument, index) => {
    if (!functionsOf(argument).length) return argument;
    const passed = joinAll([
      fromReceiver,
      ...passages.filter(({ passes }) => passes[at(index)]).map((passage) => taken(passage, data)),
    ]);
    const result = frame.callBack(call.node, argument, [passed, passed]);
    // It is trusted to wait for the work that its callback starts.
    frame.waitFor(heap.promisesIn(result));
    // Where the parameter's whole type is a type parameter, the function itself may come back.
    const type = parameters[at(index)]?.type;
    return is(type, cx.K.TypeReference) && !type.typeArguments ? join(argument, result) : result;
  });
  return joinAll(
    passages.map((passage) => {
      const { returns } = passage;
      const value = returns.length ? taken(passage, outputs, returns !== "whole") : CLEAN;
      const noted = passing(value, call.node, () => `${quoted(cx.K, call.name, "This call")} hands it back.`);
      if (typeof returns === "string" || noted === CLEAN) return noted;
      const object = madeBy(frame, call);
      for (const key of returns) heap.addToCell(object, key, without(noted, "pending", "rejection"));
      return valueOf(object, ...heap.promisesIn(noted));
    }),
  );
}

/** A function of the language copies whatever it is given. */
export function callLanguage(frame: Frame, call: Invocation): Value {
  const { heap } = frame;
  const own = stringified(heap, join(call.receiver, call.callee));
  const text = own === CLEAN ? stringified(heap, argumentsIn(call)) : own;
  const results = call.args.map((argument) => frame.callBack(call.node, argument, [text, text]));
  return copyResult(frame, call, text === CLEAN ? stringified(heap, joinAll(results)) : text);
}

export function callBySignature(frame: Frame, declaration: Node | undefined, call: Invocation): Value {
  const own = ownText(frame, call);
  const handedBack = followSignature(frame, declaration, call, own);
  return join(handedBack, own === CLEAN ? cleanResult(frame, call) : copyResult(frame, call, own, false));
}
