// Finds the methods that a call runs: an object's own, its class's, or those that declarations name.

import { STANDARD } from "../../calls/declared-names.js";
import { targetsOfBody } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { catalogueOf, LISTENER_METHODS } from "../../models/catalogue.js";
import { memoized } from "../../program/context.js";
import { is } from "../../syntax/syntax.js";
import { want } from "../heap/interest.js";
import { CLASS, PROXY_HANDLER } from "../heap/keys.js";
import { childOf, isPlaceholder, undoubted } from "../heap/objects.js";
import { join, joinAll, NOTHING, objectsValue, objectsWhere, objectValue, taintValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { declaredTargetsOf, isFixedCall } from "../questions/callees.js";
import { isReplaced, possibleTargetsOf } from "../questions/callees.js";
import { methodsNamed } from "../questions/classes.js";
import { placeholderFor } from "./call-body.js";
import { ask, callFunctions, isAtStake, rangeFor, runFunction, runOneOf, runsOf, type Run } from "./dispatch.js";
import type { Frame, Invocation } from "./frame.js";
import { readProperty } from "./properties.js";
import { runTarget } from "./targets.js";

/** Whose methods a value of type `any` is taken to have. */
const LIKELY_OWNERS = ["Array", "Map", "Set", "Promise", "Function", "String", "EventEmitter"];

const withDecorators = memoized((cx, fn: Node) => targetsOfBody(cx, fn));

/** The standard methods that a call on a value of type `any` probably is. */
function likelyMethods(name: string, declared: readonly Target[]): readonly Target[] {
  const isUntyped = declared.every((target) => target.kind === "unknown" && !target.declaration);
  if (!isUntyped || LISTENER_METHODS.has(name)) return [];
  const { calls } = catalogueOf(STANDARD);
  const owner = LIKELY_OWNERS.find((one) => calls.has(`${one}.${name}`));
  const behaviour = calls.get(`${owner ?? ""}.${name}`);
  return behaviour ? [{ kind: "model", package: STANDARD, name, behaviour, declaration: undefined }] : [];
}

/** The methods that an object has through its class, each with that class. */
function classMethodsOf({ cx, heap }: Frame, object: HeapObject, name: string): [fn: Node, owner: HeapObject][] {
  return heap.stored(object, CLASS).objects.flatMap((owner) => {
    const { target } = owner.traits;
    const members = target?.kind === "body" ? methodsNamed(cx, target.fn, name) : [];
    return members.map((fn): [Node, HeapObject] => [fn, owner]);
  });
}

function runsOfOwn(
  frame: Frame,
  name: string,
  call: Invocation,
  receivers: readonly HeapObject[],
  others: Value,
): Run[] {
  const { cx } = frame;
  const byMethod = new Map<Node, { self: Value; receiver: Value }>();
  const withOwn: HeapObject[] = [];
  for (const object of receivers) {
    const methods = classMethodsOf(frame, object, name).filter(([fn]) => is(fn, cx.K.MethodDeclaration));
    for (const [fn, owner] of methods) {
      const { self = NOTHING, receiver = others } = byMethod.get(fn) ?? {};
      byMethod.set(fn, { self: join(self, objectValue(owner)), receiver: join(receiver, objectValue(object)) });
    }
    if (!methods.length || frame.heap.stored(object, name).objects.length) withOwn.push(object);
  }
  const runs = [...byMethod].flatMap(([fn, { self, receiver }]) =>
    withDecorators(cx, fn).map(
      (target): Run =>
        () =>
          runTarget(frame, target, target.kind === "body" && target.fn === fn ? self : undefined, {
            ...call,
            receiver,
          }),
    ),
  );
  const own = objectsValue(withOwn);
  const runOwn = (): Value => {
    const callee = readProperty(frame, own, { key: name, node: call.name ?? call.node }, call.site);
    // The unseen part of the object is no other function once its own is known.
    const known = objectsWhere(
      callee,
      ({ parent, key }) => key !== name || !withOwn.some((one) => undoubted(one) === parent),
    );
    return callFunctions(frame, known, { ...call, receiver: join(own, others) }, () =>
      call.name ? possibleTargetsOf(cx, call.node) : [],
    );
  };
  return withOwn.length ? [...runs, runOwn] : runs;
}

function hasMethod(frame: Frame, object: HeapObject, name: string): boolean {
  const { heap } = frame;
  if (object.traits.isPromise) return false;
  const own = heap.stored(object, name).objects.some(({ traits }) => !traits.doubtOf || traits.target);
  return own || heap.stored(object, PROXY_HANDLER) !== NOTHING || classMethodsOf(frame, object, name).length > 0;
}

export function callMethod(frame: Frame, name: string, call: Invocation): Value {
  const { cx, heap } = frame;
  const { receiver } = call;
  const declared = call.name ? declaredTargetsOf(cx, call.node) : [];
  if (
    call.name &&
    isFixedCall(cx, call.node) &&
    !declared.some((target) => target.kind === "unknown" && !target.declaration)
  ) {
    const replaced = receiver.objects
      .flatMap((object) => heap.cell(object, name).objects)
      .filter(({ traits }) => traits.target);
    const overrides = receiver.objects.filter(
      (object) => declared.every(({ kind }) => kind !== "body") && classMethodsOf(frame, object, name).length,
    );
    const rest = objectsWhere(receiver, (object) => !overrides.includes(object));
    return runOneOf(frame, [
      ...(overrides.length && rest.objects.every(isPlaceholder)
        ? []
        : runsOf(frame, declared, { ...call, receiver: rest })),
      ...runsOfOwn(frame, name, call, overrides, NOTHING),
      ...replaced.map(
        (fn): Run =>
          () =>
            runFunction(frame, fn, call),
      ),
    ]);
  }
  const placeholders = receiver.objects.filter(isPlaceholder);
  const known = receiver.objects.filter((object) => hasMethod(frame, object, name));
  const inputs = objectsValue(receiver.objects.filter(({ kind, traits }) => kind === "input" && !traits.isPromise));
  const others = objectsValue(placeholders);
  // A call that matters whatever it is given cannot wait for a caller, as there may be none.
  const isActive = !!call.name && !frame.requestDepth && !!frame.program.marksAt(call.name);
  const likely = likelyMethods(name, declared);
  const isDeclared = likely.length > 0 || declared.some((target) => target.kind !== "unknown" || target.declaration);
  const isSought = isAtStake(frame, call) || (!isDeclared && placeholderFor(frame, call.node).isOfInterest);
  const isAsked =
    !(frame.isRough && isDeclared) && inputs !== NOTHING && !isActive && (isSought || heap.hasTaint(inputs));
  const asked = !isAsked ? undefined : ask(frame, join(inputs, others), call, name);
  const runs = [...runsOfOwn(frame, name, call, known, others), ...(asked ? [asked] : [])];

  // A shared object that nobody was seen making may be of a subclass, or may still have the method that it had.
  const isSettled = (one: HeapObject): boolean =>
    one.kind === "input" ? !!asked : known.includes(one) && (one.kind === "made" || !!one.owner);
  const rest = receiver.objects.filter((one) => !isSettled(one) && !one.traits.isPromise);
  // Declarations know the methods of a shared object well enough, and asking for more would analyse all that names it.
  const hasBodies = declared.some(({ kind }) => kind === "body") && !(call.name && isReplaced(cx, call.name));
  const isWanted = (object: HeapObject): boolean =>
    isSought && object.kind !== "unknown" && object.kind !== "input" && (!!object.owner || !hasBodies);
  if (rest.filter((object) => isWanted(object) && want(childOf(undoubted(object), name), rangeFor(frame, call))).length)
    return runOneOf(frame, runs);

  const isSharedKnown = known.some(({ owner, kind }) => !owner && kind !== "unseen");
  const open = rest.filter((one) => one.kind !== "unseen" || !runs.length || (!one.owner && !isSharedKnown));
  if (call.name && (open.length || receiver.taints.length || !runs.length)) {
    const promises = objectsValue(receiver.objects.filter(({ traits }) => traits.isPromise));
    const inner = { ...call, receiver: joinAll([taintValue(receiver.taints), objectsValue(rest), promises]) };
    const possible = inner.receiver === NOTHING && frame.requestDepth ? [] : possibleTargetsOf(cx, call.node);
    runs.push(...runsOf(frame, [...possible, ...likely], inner));
  }
  return runOneOf(frame, runs);
}
