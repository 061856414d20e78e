// Runs one of the resolver's targets.

import type ts from "typescript";
import { functionsIn, namesFrom } from "../../calls/loans.js";
import { holderSpread } from "../../calls/openings.js";
import { originsOf } from "../../calls/origins.js";
import { parametersOf } from "../../calls/references.js";
import { isKeptOrCalled } from "../../calls/spread.js";
import type { Binding, BodyTarget, Target } from "../../calls/targets.js";
import { variableAt } from "../../flow/variables.js";
import { idOf, type Context } from "../../program/context.js";
import { ANY_KEY, CLEAN, CONTENT, join, siteAt, valueOf, type Hop, type Value } from "../heap/values.js";
import { applySummary } from "./apply-summary.js";
import { runBehaviour } from "./behaviours.js";
import { callBySignature, callLanguage } from "./bodiless.js";
import { runCancels } from "./deferrals.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { mayBringHolder } from "./requests.js";
import { cleanResult } from "./results.js";

/** Adds what `bind` kept. Which of those values is which is not known. */
export function withBound({ heap }: Frame, { bound }: Target, call: Invocation): Invocation {
  if (bound === undefined) return call;
  const kept = call.callee === CLEAN ? valueOf(heap.input("outside")) : heap.read(call.callee, ANY_KEY);
  const args = [...Array.from({ length: bound }, () => kept), ...call.args];
  return { ...call, callee: CLEAN, receiver: valueOf(...kept.things), args, written: [] };
}

/** The functions that arguments are, with the parameters among them replaced by what they were given in turn. */
export function boundFunctions(cx: Context, given: Binding["given"], bindings: readonly Binding[]): readonly Target[] {
  return given
    .flatMap((argument) => functionsIn(cx, argument))
    .flatMap((target) => {
      const index =
        target.kind === "unknown" ? bindings.findIndex(({ parameter }) => parameter === target.parameter) : -1;
      const binding = bindings[index];
      return binding ? boundFunctions(cx, binding.given, bindings.toSpliced(index, 1)) : target;
    });
}

/** Puts the functions that were given into the parameters, and into their aliases, for closures to find. */
export function bindParameters(frame: Frame, bindings: readonly Binding[]): void {
  const { heap, cx } = frame;
  bindings.forEach(({ parameter, given }, index) => {
    const functions = heap.withFunctions(CLEAN, boundFunctions(cx, given, bindings.toSpliced(index, 1)));
    const value = join(functions, heap.container(`given ${idOf(parameter)}`, functions));
    for (const name of namesFrom(cx, parameter)) {
      const variable = variableAt(cx, name);
      if (!heap.owns(variable) && originsOf(cx, name).includes(parameter))
        heap.setCell(heap.box(variable), CONTENT, value);
    }
  });
}

/** Notes the holders that go into a parameter which the callee puts away, for whoever reads it from there. */
function noteKept(frame: Frame, parameters: readonly ts.ParameterDeclaration[], { args }: Invocation): void {
  parameters.forEach((parameter, index) => {
    const value = args[index] ?? CLEAN;
    if (frame.heap.holdersIn(value).length && isKeptOrCalled(frame.cx, parameter))
      frame.record({ kind: "keep", site: siteAt(parameter) }, value);
  });
}

function callBody(frame: Frame, target: BodyTarget, call: Invocation, opening: Hop | undefined): Value {
  const { heap, cx } = frame;
  const { fn, bindings = [] } = target;
  bindParameters(frame, bindings);
  if (frame.setting.subject === "holders" && !opening) {
    const inputs = heap.withFunctions(join(call.receiver, argumentsIn(call)), [{ kind: "body", fn }]);
    if (!holderSpread(cx).nodes.has(fn) && !mayBringHolder(frame, inputs)) return cleanResult(frame, call);
    noteKept(frame, parametersOf(cx, fn), call);
  }
  const result = applySummary(frame, fn, call, opening);
  if (call.name) runCancels(frame, target);
  return result;
}

function callWithoutBody(frame: Frame, target: Exclude<Target, BodyTarget>, given: Invocation): Value {
  const { cx, heap } = frame;
  const written = (target.declaration as Partial<ts.SignatureDeclaration> | undefined)?.type;
  const call = given.resultType ? given : { ...given, resultType: written && cx.compiler.typeOfTypeNode(written) };
  if (target.kind === "unknown" && !target.parameter)
    frame.sink({ kind: "unknown", site: siteAt(call.node), callee: { target, name: call.name } }, argumentsIn(call));
  const unlisted = target.kind === "unknown" ? "platform" : target.behaviour.unlisted;
  const result =
    target.kind === "model" && !unlisted
      ? runBehaviour(frame, target, call)
      : unlisted === "language"
        ? callLanguage(frame, call)
        : callBySignature(frame, target.declaration, call);
  // A method of a promise that is no `then`, as in `got(url).json()`, fails where the promise does.
  const passesOn = target.kind === "unknown" || !target.behaviour.promise;
  const promises = heap.promisesIn(call.receiver).filter(({ kind }) => passesOn || kind === "pending");
  return join(
    result,
    valueOf(...promises.filter((thing) => thing.kind === "pending" || call.receiver.things.includes(thing))),
  );
}

/** With an `opening`, the function is a scope that is seen from outside. */
export function invoke(frame: Frame, target: Target, given: Invocation, opening?: Hop): Value {
  const { heap } = frame;
  const call = withBound(frame, target, given);
  const later = [heap.input("later")];
  if (target.wrapping === "later" && heap.carried(argumentsIn(call))) {
    frame.store(later, ANY_KEY, argumentsIn(call), siteAt(call.node));
    return CLEAN;
  }
  const wasInReceived = frame.isInReceivedFunction;
  frame.isInReceivedFunction ||= frame.receivedFunctions.has(heap.function(target));
  const result = target.kind === "body" ? callBody(frame, target, call, opening) : callWithoutBody(frame, target, call);
  frame.isInReceivedFunction = wasInReceived;
  if ((target.wrapping === "cache" || target.wrapping === "once") && !opening) {
    const cached = join((target.wrapping === "cache" ? call.args[0] : undefined) ?? CLEAN, result);
    if (heap.carried(cached)) frame.store([heap.input("outside")], ANY_KEY, cached, siteAt(call.node));
  }
  // A function that is given a promise is taken to wait for it.
  return join(result, valueOf(...heap.promisesIn(argumentsIn(call)).filter(({ kind }) => kind === "pending")));
}
