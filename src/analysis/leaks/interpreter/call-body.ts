// A call of a function with a body: tells the function what it gets, and applies its summary.

import { parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import type { Variable } from "../../flow/variables.js";
import { idOf, perNode } from "../../program/context.js";
import { hasModifier, is, isFunction, isInlineFunction, rewrap, unwrap } from "../../syntax/syntax.js";
import { copyInterest } from "../heap/interest.js";
import { CAPTURED, CONTENT, isAmbiguous, isInternal, RESOLVED } from "../heap/keys.js";
import { withoutStrings } from "../heap/narrowing.js";
import { hasReached, STAGE } from "../heap/owners.js";
import { siteAt } from "../heap/trails.js";
import { join, joinAll, NOTHING, objectValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { isFilled } from "../questions/guards.js";
import { kindOf } from "../questions/kinds.js";
import { leavesOut, takesKeys } from "../questions/selections.js";
import { capturesOf } from "../questions/variables.js";
import { Application } from "./apply-summary.js";
import { argumentAt, argumentsFrom, packArguments } from "./arguments.js";
import type { Sink, Summary } from "./effects.js";
import type { Frame, Invocation } from "./frame.js";
import { Images } from "./images.js";
import { giveUp, RECURSION } from "./losses.js";
import { pending, pendingIn, promiseAt, rejection, runAgainLater } from "./promises.js";

/** How often a call is applied again after it wrote to an object that it got under two names. */
const MAX_ALIAS_PASSES = 2;

/** How often one call may be open inside itself, through the callbacks that one function runs for its callees. */
const MAX_REENTRIES = 12;

/** The key under which a closure has the box of a variable. */
export function captureKeyOf(variable: Variable): string {
  return `${CAPTURED}${variable.name} ${idOf(variable)}`;
}

/** Stands for what a call gives beyond all that has mattered so far. */
export function placeholderFor(frame: Frame, node: Node): HeapObject {
  return frame.object("unseen", `result ${idOf(node)}`);
}

/** A closure that was found by its declaration alone gets its variables from shared places. */
function closureWithoutValue(frame: Frame, fn: Node, receiver: Value): Value {
  const { cx, heap, program } = frame;
  const captures = capturesOf(cx, fn);
  if (!captures.length) return NOTHING;
  const closure = frame.object("made", `closure of ${idOf(fn)}`);
  for (const variable of captures) {
    const box = variable.declaration ? program.boxOf(variable, fn) : frame.object("made", `this of ${idOf(fn)}`);
    // The `this` of a field's arrow function is the object that has the field.
    if (!variable.declaration) heap.addToCell(box, CONTENT, receiver);
    heap.addToCell(closure, captureKeyOf(variable), objectValue(box));
  }
  return objectValue(closure);
}

const usesArguments = perNode((_cx, fn: Node) => fn.getSourceFile().text.slice(fn.pos, fn.end).includes("arguments"));

/** The values that a function gets, by the keys of its inputs. */
function inputsFor(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): [key: string, value: Value][] {
  const { cx } = frame;
  const name = `${idOf(call.node)} ${idOf(fn)}`;
  const inputs = parametersOf(cx, fn).map((parameter, index): [string, Value] => {
    if (parameter.dotDotDotToken) return [`rest${index}`, packArguments(frame, call, index, name)];
    const value = argumentAt(frame, call, index) ?? NOTHING;
    // A recursive merge seems to pass the texts that it has copied as the next object to fill.
    const isTarget = fn === frame.workspace.fn && isFilled(cx, parameter);
    return [String(index), isTarget ? withoutStrings(value) : value];
  });
  if (usesArguments(cx, fn) && inputs[0]?.[0] !== "rest0") inputs.push(["rest0", packArguments(frame, call, 0, name)]);
  if (!is(fn, cx.K.ArrowFunction)) inputs.push(["this", call.receiver]);
  if (capturesOf(cx, fn).length) inputs.push(["self", self ?? closureWithoutValue(frame, fn, call.receiver)]);
  return inputs;
}

interface Outcome {
  readonly application: Application;
  readonly summary: Summary;
  /** Set where the call is not followed to its end. */
  readonly loss: Sink | undefined;
}

function applyOnce(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): Outcome {
  const { cx, heap, program } = frame;
  const callee = program.calleeOf(fn);
  const inputs = inputsFor(frame, fn, self, call);
  const isNamed = !!call.name && !isInlineFunction(cx.K, unwrap(cx.K, call.name));
  const isNamedHelper = isNamed && inputs.some(([key, value]) => key !== "self" && heap.hasTaint(value));
  const passed = isNamedHelper ? ({ node: call.node, verb: "passed", by: call.name } as const) : undefined;
  const entry = heap.state;
  if (!callee.servesScope && (frame.mayHaveCarriers || heap.table.owner.servesScope)) {
    callee.servesScope = true;
    if (callee.stage !== STAGE.exact) callee.lookAgain();
  }
  if (callee.isRunning) frame.workspace.isRecursive = callee.workspace.isRecursive = true;
  // What a callback gives back is an input too, so the callee may have to be analysed again halfway.
  for (;;) {
    const images = new Images(frame, callee, call, passed);
    const root = callee.inputs;
    for (const [key, value] of inputs) images.bind(root, key, value);
    copyInterest(placeholderFor(frame, call.node), callee.asked, 1);
    const summary = program.summaryOf(fn, heap.table.owner);
    // It has started again with new inputs, or reads more of them than was known.
    if (callee.inputs !== root || images.isTooCoarse()) continue;
    const isCurrent = !callee.isOutOfDate;
    const application = new Application(frame, fn, call, images, isNamedHelper);
    const isFlat = [callee, heap.table.owner].some((one) => hasReached(STAGE.flat, one));
    const loss = summary.failure ?? (isFlat && callee.isRunning ? RECURSION : undefined);
    application.run(loss ? summary.effects.filter(({ action }) => action.kind === "sink") : summary.effects);
    if (!images.isTooCoarse() && (!isCurrent || !program.calleeOf(fn).isOutOfDate))
      return { application, summary, loss };
    heap.state = entry;
  }
}

/** Only from the helper's own copy: one that returns its argument has left nothing out, whatever its type says. */
function dropLeftOut({ cx, heap, instruction }: Frame, call: Invocation, result: Value): void {
  for (const copy of result.objects.filter(({ traits }) => traits.first && traits.madeBy === instruction)) {
    for (const [key] of heap.cellsOf(copy))
      if (!isInternal(key) && !isAmbiguous(key) && leavesOut(cx, call.node, key)) heap.setCell(copy, key, NOTHING);
  }
}

function apply(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): Outcome {
  let outcome = applyOnce(frame, fn, self, call);
  for (let pass = 0; outcome.application.hasMetAlias && pass < MAX_ALIAS_PASSES; pass++)
    outcome = applyOnce(frame, fn, self, call);
  if (call.name && !call.isIndirect && takesKeys(frame.cx, fn)) dropLeftOut(frame, call, outcome.application.result);
  if (outcome.loss) outcome.application.result = giveUp(frame, fn, self, call, outcome.loss);
  return outcome;
}

/** Whether nothing else runs in this function between a call and the end of its work. */
function isWaitedForAtOnce({ cx: { K } }: Frame, { node, name }: Invocation): boolean {
  const { parent } = rewrap(K, node);
  return !name || is(parent, K.AwaitExpression) || is(parent, K.ReturnStatement) || is(parent, K.ArrowFunction);
}

/** A callback may call the function that it was given to, which asks for that callback again, with new objects. */
export function callBody(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): Value {
  const { openCalls } = frame;
  if (openCalls.filter((open) => open === call.node).length < MAX_REENTRIES)
    return frame.with({ openCalls: [...openCalls, call.node] }, () => runBody(frame, fn, self, call));
  return giveUp(frame, fn, self, call, RECURSION);
}

function runBody(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): Value {
  const { cx, heap } = frame;
  const isGenerator = isFunction(cx.K, fn) && !!fn.asteriskToken;
  const isAsync = hasModifier(fn, cx.K.AsyncKeyword);
  let worksLater = false as boolean;
  const run = (): Value => {
    const { application, summary } = apply(frame, fn, self, call);
    ({ worksLater } = summary);
    const usedLater = isAsync && !isGenerator ? application.usedLater : [];
    return join(application.result, pending(frame, call.site.inner ? call.site : siteAt(call.node), usedLater));
  };
  const { result, error } = isAsync || isGenerator ? frame.attempt(run) : { result: run(), error: NOTHING };
  const given = joinAll([self ?? NOTHING, call.receiver, argumentsFrom(frame, call)]);
  const results = [result, rejection(frame, call.site, error), objectValue(placeholderFor(frame, call.node))];
  // A function that is given a promise is taken to wait for it.
  results.push(pendingIn(frame, argumentsFrom(frame, call)));

  frame.worksLater ||= worksLater && !isAsync;
  if ((isAsync || worksLater) && !isWaitedForAtOnce(frame, call)) {
    const promise = promiseAt(frame, call.site);
    runAgainLater(frame, call.site, given, () => heap.addToCell(promise, RESOLVED, frame.attempt(run).result));
    if (isAsync || !call.name || kindOf(cx, call.node).isThenable) results.push(objectValue(promise));
  }
  return joinAll(results);
}
