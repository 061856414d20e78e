// Runs one function that a call may reach.

import { isListed } from "../../calls/declared-names.js";
import type { BodyTarget, Target, UnknownTarget } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { BASE } from "../../flow/graph.js";
import { isTrustedName, severityOf } from "../../findings/options.js";
import { idOf, type Context } from "../../program/context.js";
import { isCall, isClass } from "../../syntax/syntax.js";
import { CLASS, EVERY_NAME, REJECTED, RESOLVED, TARGET, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { join, joinAll, NOTHING, objectsValue, objectValue, taintValue } from "../heap/values.js";
import type { Builtin, HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { declaredTargetsOf } from "../questions/callees.js";
import { baseExpressionOf, basesOf, constructorOf, replacementsOf } from "../questions/classes.js";
import { ANY_KIND, kindOf, kindReturnedBy } from "../questions/kinds.js";
import { argumentsFrom, copyElements, packArguments } from "./arguments.js";
import { runBehaviour } from "./behaviours.js";
import { callBySignature, callLanguage, callPlatform } from "./bodiless.js";
import { callBody } from "./call-body.js";
import { presumedClient } from "./clients.js";
import { runCancels } from "./deferrals.js";
import type { Frame, Invocation } from "./frame.js";
import { functionValue } from "./places.js";
import { pendingIn } from "./promises.js";
import { BOUND_ARGUMENTS, BOUND_THIS, WRAPPED } from "./reflection.js";
import { madeBy } from "./results.js";
import { store } from "./stores.js";
import { pushChunks } from "./streams.js";
import { runWrapped } from "./wrappers.js";

export function isTrusted(cx: Context, { packages, declaration }: UnknownTarget, name: Node | undefined): boolean {
  return packages.some((home) => isTrustedName(cx.options, home)) || isListed(cx, cx.options.trust, name, declaration);
}

function noteUnknownCall(frame: Frame, target: UnknownTarget, call: Invocation): void {
  const { cx, heap } = frame;
  const taints = target.parameter ? [] : taintsIn(heap, argumentsFrom(frame, call), "reach");
  if (!taints.length) return;
  const callee = { target, name: call.name };
  frame.notes.set(call.node, { kind: "unknown", call: { node: call.node, name: call.name }, callee });
  if (severityOf(cx.options, "untrusted-call") !== "off" && !isTrusted(cx, target, call.name))
    frame.sink({ how: "unknown", callee }, call.site, taints);
}

function callWithoutBody(frame: Frame, target: Exclude<Target, BodyTarget>, callee: Value, given: Invocation): Value {
  const { cx } = frame;
  const declared = target.declaration ? kindReturnedBy(cx, target.declaration) : ANY_KIND;
  const call = { ...given, callee, result: given.name && !given.isIndirect ? kindOf(cx, given.node) : declared };
  let result: Value;
  if (target.kind === "unknown") {
    noteUnknownCall(frame, target, call);
    const isPresumed = !target.parameter && !isTrusted(cx, target, call.name);
    result = callBySignature(frame, target.declaration, call);
    if (isPresumed) result = join(result, presumedClient(frame, target.declaration, call));
  } else if (target.behaviour.unlisted === "language") result = callLanguage(frame, call);
  else if (target.behaviour.unlisted) result = callPlatform(frame, target.declaration, call);
  else result = runBehaviour(frame, target, call);
  // A method of a promise that is no `then`, as in `got(url).json()`, fails where the promise does.
  const passesOn = target.kind === "unknown" || !target.behaviour.promise;
  const promises = objectsValue(call.receiver.objects.filter(({ traits }) => passesOn && traits.isPromise));
  // A function that is given a promise is taken to wait for it.
  return joinAll([result, promises, pendingIn(frame, argumentsFrom(frame, call))]);
}

/** Runs the constructor of what a class extends. What a package's class makes is this very object. */
export function constructBase(frame: Frame, owner: Node, self: Value | undefined, call: Invocation): void {
  const { cx, heap } = frame;
  const bases = basesOf(cx, owner);
  const known =
    self && objectsValue(heap.read(self, BASE).objects.filter(({ kind, traits }) => kind === "input" || traits.target));
  for (const base of bases) initialise(frame, base, known?.objects.length ? known : undefined, call);
  // A framework makes an instance without a call being written.
  for (const target of bases.length || !isCall(cx.K, call.node) ? [] : declaredTargetsOf(cx, call.node)) {
    if (target.kind === "body") continue;
    const made = callWithoutBody(frame, target, NOTHING, { ...call, receiver: NOTHING, isIndirect: true });
    store(frame, call.receiver, UNKNOWN_NAME + EVERY_NAME, taintValue(made.taints), call.site);
    for (const [key, value] of made.objects.flatMap((object) => heap.cellsOf(object)))
      store(frame, call.receiver, key, value, call.site);
  }
}

const constructing = (): Set<Node> => new Set();

/** A class without a constructor of its own runs its parent's, and then its fields. */
function initialise(frame: Frame, owner: Node, self: Value | undefined, call: Invocation): Value {
  const { cx } = frame;
  const open = frame.extra(constructing);
  if (open.has(owner)) return NOTHING;
  open.add(owner);
  if (!constructorOf(cx, owner) && baseExpressionOf(cx, owner)) constructBase(frame, owner, self, call);
  open.delete(owner);
  return callBody(frame, owner, self, call);
}

function construct(frame: Frame, fn: Node, self: Value | undefined, call: Invocation): Value {
  const { cx, heap } = frame;
  const instance = madeBy(frame, call, `instance of ${idOf(fn)}`);
  const inner = { ...call, receiver: objectValue(instance), isNew: false };
  if (!isClass(cx.K, fn)) return join(inner.receiver, callBody(frame, fn, self, inner));
  const replacements = replacementsOf(cx, fn);
  const classes = [
    self ?? objectValue(functionValue(frame, fn, false)),
    ...replacements.map((other) => objectValue(functionValue(frame, other, false))),
  ];
  heap.addToCell(instance, CLASS, joinAll(classes));
  frame.instances.add(instance);
  const results = [fn, ...replacements].map((owner) =>
    initialise(frame, owner, owner === fn ? self : undefined, inner),
  );
  return joinAll([inner.receiver, ...results]);
}

export function runTarget(frame: Frame, target: Target, self: Value | undefined, given: Invocation): Value {
  const { bound = 0, wrapping } = target;
  // What `bind` kept is not known where only declarations lead to the function.
  const receiver = target.bound === undefined ? given.receiver : objectValue(frame.program.outside);
  const args = [...Array.from({ length: bound }, () => NOTHING), ...given.args];
  const call = target.bound === undefined ? given : { ...given, receiver, args, written: [] };
  return runWrapped(frame, wrapping, call, (inner) => {
    if (target.kind !== "body") return callWithoutBody(frame, target, self ?? NOTHING, inner);
    const result = inner.isNew ? construct(frame, target.fn, self, inner) : callBody(frame, target.fn, self, inner);
    if (inner.name) runCancels(frame, target.fn);
    return result;
  });
}

function runBound(frame: Frame, fn: HeapObject, inner: Value, call: Invocation): Value {
  const { heap } = frame;
  const spread = madeBy(frame, call, `bound arguments ${fn.id}`);
  copyElements(frame, heap.read(objectValue(fn), BOUND_ARGUMENTS), spread, 0);
  copyElements(frame, packArguments(frame, call, 0, `unbound ${idOf(call.node)}`), spread, fn.traits.boundCount);
  const receiver = heap.read(objectValue(fn), BOUND_THIS);
  return frame.runner.call(frame, inner, {
    ...call,
    receiver,
    args: [],
    spread: objectValue(spread),
    written: undefined,
  });
}

/** Runs a function that the standard library or a package made. */
export function runBuiltin(frame: Frame, fn: HeapObject, builtin: Builtin, call: Invocation): Value {
  const { heap } = frame;
  const [first = argumentsFrom(frame, call), second = NOTHING] = call.args;
  if (builtin === "resolve" || builtin === "reject" || builtin === "settle" || builtin === "push") {
    const target = heap.read(objectValue(fn), TARGET);
    if (builtin === "push") pushChunks(frame, call, target, second);
    else store(frame, target, builtin === "resolve" ? RESOLVED : REJECTED, first, call.site);
    if (builtin === "settle") store(frame, target, RESOLVED, second, call.site);
    return NOTHING;
  }
  if (builtin === "collect") {
    const args = packArguments(frame, call, 0, `collected ${idOf(call.node)}`);
    store(frame, heap.read(objectValue(fn), TARGET), UNKNOWN_INDEX, args, call.site);
    return NOTHING;
  }
  const inner = heap.read(objectValue(fn), WRAPPED);
  if (builtin === "bound") return runBound(frame, fn, inner, call);
  return runWrapped(frame, builtin, call, (own) => frame.runner.call(frame, inner, own));
}
