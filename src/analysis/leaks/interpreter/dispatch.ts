// Finds the functions that a call runs: by the values where they are known, by asking callers where those know, and
// else by declarations.

import { STANDARD } from "../../calls/declared-names.js";
import { targetsOfBody } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { catalogueOf, LISTENER_METHODS } from "../../models/catalogue.js";
import { remembered } from "../../program/answers.js";
import { idOf } from "../../program/context.js";
import { is } from "../../syntax/syntax.js";
import { RANGE, want } from "../heap/interest.js";
import { CLASS, PROXY_HANDLER } from "../heap/keys.js";
import { childOf, isPlaceholder, undoubted } from "../heap/objects.js";
import {
  isGuess,
  join,
  joinAll,
  mayCarry,
  NOTHING,
  objectsValue,
  objectsWhere,
  objectValue,
  taintValue,
} from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { declaredTargetsOf, fixedFunctionsIn, functionsGivenTo, isFixedCall } from "../questions/callees.js";
import { isReplaced, possibleFunctionsIn, possibleTargetsOf } from "../questions/callees.js";
import { ancestryOf, methodsNamed } from "../questions/classes.js";
import { argumentsFrom, packArguments } from "./arguments.js";
import { placeholderFor } from "./call-body.js";
import type { Frame, Invocation } from "./frame.js";
import { PROXY_TARGET, readProperty } from "./properties.js";
import { canRequest, request } from "./requests.js";
import { runBuiltin, runTarget } from "./targets.js";

/** How many calls may be open inside one another, through requests and wrappers. */
const MAX_NESTING = 60;
/** The budget grows by this much for each function that a call may run. */
const STEPS_PER_TARGET = 200;
/** Whose methods a value of type `any` is taken to have. */
const LIKELY_OWNERS = ["Array", "Map", "Set", "Promise", "Function", "String", "EventEmitter"];

type Run = () => Value;

const withDecorators = remembered((cx, fn: Node) => targetsOfBody(cx, fn));

/** Only one of them runs, so only what all of them overwrite is gone. */
function runOneOf(frame: Frame, runs: readonly Run[]): Value {
  const [only] = runs;
  if (runs.length < 2) return only?.() ?? NOTHING;
  frame.heap.spend(-STEPS_PER_TARGET * runs.length);
  return joinAll(frame.oneOf(runs));
}

function runsOf(frame: Frame, targets: readonly Target[], call: Invocation, self?: Value): Run[] {
  const classes = call.isNew ? targets.flatMap((target) => (target.kind === "body" ? target.fn : [])) : [];
  // The resolver lists an inherited constructor too, which the class runs by itself.
  const isInherited = (target: Target): boolean =>
    classes.some(
      (owner) => target.kind !== "body" || (target.fn !== owner && ancestryOf(frame.cx, owner).includes(target.fn)),
    );
  return targets
    .filter((target) => !isInherited(target))
    .map((target) => () => runTarget(frame, target, target.kind === "body" ? undefined : self, call));
}

function operandsOf({ receiver, spread = NOTHING, args }: Invocation, subject: Value): Value[] {
  return [subject, receiver, spread, ...args];
}

/** Leaves the call to the callers. Missing where too many requests have been passed on already. */
function ask(frame: Frame, subject: Value, call: Invocation, method?: string): Run | undefined {
  const { node, name, written, isNew = false, isIndirect = false, site } = call;
  const operation = { kind: "call", call: { node, name, written, isNew, isIndirect }, method } as const;
  const operands = operandsOf(method === undefined ? call : { ...call, receiver: NOTHING }, subject);
  return canRequest(frame, operation, operands, site) ? () => request(frame, operation, operands, site) : undefined;
}

/** Nothing is known of the function, and its callers cannot be asked. */
function lose(frame: Frame, call: Invocation, detail: string): Value {
  const given = join(call.receiver, argumentsFrom(frame, call));
  frame.sink({ how: "lost", detail }, call.site, taintsIn(frame.heap, given, "reach"));
  return NOTHING;
}

const openCalls = (): Map<string, Value> => new Map();

/** A callback may lead back to the call that runs it. The inner call then gives what the outer has given so far. */
function runFunction(frame: Frame, fn: HeapObject, call: Invocation): Value {
  const { target, builtin } = fn.traits;
  const open = frame.extra(openCalls);
  const given = operandsOf(call, objectValue(fn)).map(({ taints, objects }) =>
    [...taints, ...objects].map(({ id }) => id),
  );
  const name = `${idOf(call.node)} ${given.join(";")}`;
  if (open.has(name)) return NOTHING;
  if (open.size > MAX_NESTING) return lose(frame, call, `It passes through more than ${MAX_NESTING} nested callbacks.`);
  open.set(name, NOTHING);
  frame.called.add(undoubted(fn));
  const result = target
    ? runTarget(frame, target, objectValue(fn), call)
    : runBuiltin(frame, undoubted(fn), builtin ?? "plainly", call);
  open.delete(name);
  return result;
}

function runApplyTrap(frame: Frame, proxy: HeapObject, call: Invocation): Value {
  const { heap } = frame;
  const handler = heap.stored(proxy, PROXY_HANDLER);
  const args = [
    heap.stored(proxy, PROXY_TARGET),
    call.receiver,
    packArguments(frame, call, 0, `trapped ${idOf(call.node)}`),
  ];
  const trap = heap.read(handler, call.isNew ? "construct" : "apply");
  return callFunctions(frame, trap, {
    ...call,
    name: undefined,
    receiver: handler,
    args,
    spread: undefined,
    isNew: false,
  });
}

/**
 * Whether it is worth finding out which function a call runs, beyond what declarations say. A call that is followed
 * only for the other names of an object is not, or each such search would start the next. Nor is one whose receiver
 * merely has a client somewhere, as most objects of a service do.
 */
function isAtStake(frame: Frame, call: Invocation, callee = NOTHING): boolean {
  const { heap, program } = frame;
  // Without a name, as for a proxy's trap, there are no declarations to go by.
  if (!call.name || program.marksAt(call.name)) return true;
  if (!taintsIn(heap, argumentsFrom(frame, call), "reach").every(isGuess)) return true;
  return frame.mayHaveCarriers && taintsIn(heap, join(callee, call.receiver), "reach").some(mayCarry);
}

/** A function that is sought only for its result's sake is sought less far than that result. */
function rangeFor(frame: Frame, call: Invocation): number {
  if (frame.isRough) return 0;
  if (!isAtStake(frame, call)) return placeholderFor(frame, call.node).greatestRange - 1;
  return frame.mayHaveCarriers ? RANGE.unlimited : RANGE.ofFunction;
}

/** Calls whichever functions a value is. `declared` gives those that it may be where that is not known. */
export function callFunctions(
  frame: Frame,
  callee: Value,
  call: Invocation,
  declared?: () => readonly Target[],
): Value {
  const { cx, heap } = frame;
  const [runs, inputs, unseen]: [Run[], HeapObject[], HeapObject[]] = [[], [], []];
  for (const object of callee.objects) {
    const { target, builtin } = object.traits;
    const own = undoubted(object);
    const fixed = !target && !builtin && own.reference ? fixedFunctionsIn(cx, own.reference) : [];
    if (target ?? builtin) runs.push(() => runFunction(frame, object, call));
    else if (fixed.length) runs.push(...runsOf(frame, fixed, call, callee));
    else if (own.kind === "input") inputs.push(own);
    else if (own.kind !== "made") unseen.push(own);
    else if (heap.stored(own, PROXY_HANDLER) !== NOTHING) runs.push(() => runApplyTrap(frame, own, call));
  }
  const asked = inputs.length ? ask(frame, objectsValue(inputs), call) : undefined;
  if (asked) runs.push(asked);
  else if (inputs.length) runs.push(...runsOfUnasked(frame, call));
  const isSought =
    unseen.length > 0 && (isAtStake(frame, call, callee) || placeholderFor(frame, call.node).isOfInterest);
  // Some code may have to be analysed again before it is known what an unseen object is.
  if (isSought && unseen.filter((one) => one.kind === "unseen" && want(one, rangeFor(frame, call))).length)
    return runOneOf(frame, runs);

  const isSharedKnown = callee.objects.some(({ owner, kind }) => !owner && kind !== "unseen");
  const open = unseen.filter((one) => one.kind === "unknown" || !runs.length || (!one.owner && !isSharedKnown));
  const isOpen = open.length > 0 || (callee.taints.length > 0 && !runs.length);
  const stated = isOpen ? (declared?.() ?? []) : [];
  // Where the call only names a parameter, the expression that gave the value may say more.
  const saysLittle = stated.every((target) => target.kind === "unknown" && target.parameter);
  const named = saysLittle
    ? open.flatMap(({ reference }) => (reference ? possibleFunctionsIn(cx, reference) : []))
    : [];
  const targets = named.length ? named : stated;
  return runOneOf(frame, [...runs, ...runsOf(frame, [...new Set(targets)], call, callee)]);
}

function runsOfUnasked(frame: Frame, call: Invocation): Run[] {
  const given = call.name ? functionsGivenTo(frame.cx, call.node) : [];
  return given.length
    ? runsOf(frame, given, call)
    : [() => lose(frame, call, "It is given to one of very many callbacks.")];
}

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
  const isAsked = inputs !== NOTHING && !isActive && (isSought || heap.hasTaint(inputs));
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

/** Runs what declarations say that a call runs. */
export function runDeclared(frame: Frame, call: Invocation, callee: Value): Value {
  return runOneOf(frame, runsOf(frame, declaredTargetsOf(frame.cx, call.node), call, callee));
}
