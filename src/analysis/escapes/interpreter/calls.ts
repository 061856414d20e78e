// Decides which of the rules for functions applies to a call.

import { bodyOf } from "../../calls/bodies.js";
import { calledDeclarationOf, isExposure, libraryCallOf } from "../../calls/library-calls.js";
import { isLoggingCall } from "../../calls/logging.js";
import type { Node, Type } from "../../compiler/compiler.js";
import { idOf } from "../../program/context.js";
import type { Invoke } from "../../flow/graph.js";
import { libraryFunctionOf } from "../../program/library.js";
import { is, isAccess, isCall, isName, unwrap, type Call } from "../../syntax/syntax.js";
import { resultTypeOf } from "../../types/expression-types.js";
import { isPrimitive } from "../../types/types.js";
import { applySummary, type Invocation } from "./apply-summary.js";
import { callWithoutBody } from "./bodiless.js";
import { callablesNamedBy } from "./callables.js";
import { calleesOf, CLASS, declaredCallee, methodNameOf } from "./callees.js";
import type { Frame } from "./frame.js";
import {
  ANY_KEY,
  callablesIn,
  CLEAN,
  join,
  joinAll,
  secretValue,
  siteAt,
  valueOf,
  type Callable,
  type Value,
} from "../heap/values.js";

export function givenTo({ args, rest }: Invocation): Value {
  return joinAll([...args, rest ?? CLEAN]);
}

function log(frame: Frame, call: Invocation): Value {
  frame.record({ kind: "log", site: siteAt(call.node) }, secretValue(frame.carried(givenTo(call))));
  return CLEAN;
}

/** Adds what `bind` kept. Which of those values is which is not known. */
export function withBound(frame: Frame, { bound }: Callable, call: Invocation): Invocation {
  if (bound === undefined) return call;
  const kept = call.callee === CLEAN ? valueOf(frame.input("outside")) : frame.read(call.callee, ANY_KEY);
  const args = [...Array.from({ length: bound }, () => kept), ...call.args];
  return { ...call, callee: CLEAN, receiver: valueOf(...kept.things), args };
}

/** `resultType` is missing where no call is written, as when the standard library calls a function back. */
export function invoke(frame: Frame, callable: Callable | undefined, given: Invocation, resultType?: Type): Value {
  const call = callable ? withBound(frame, callable, given) : given;
  if (callable?.logs) return log(frame, call);
  if (callable && libraryFunctionOf(frame.cx, callable.declaration) === "declassify") return CLEAN;
  const fn = callable && bodyOf(frame.cx, callable.declaration);
  if (!fn) return callWithoutBody(frame, callable?.declaration, call, resultType);
  // A helper that is given a promise is taken to wait for it.
  const pending = frame.promisesIn(givenTo(call)).filter(({ kind }) => kind === "pending");
  return join(applySummary(frame, fn, call), valueOf(...pending));
}

/** Calls whichever functions a value is known to be. */
export function callBack(frame: Frame, node: Node, callee: Value, args: readonly Value[], receiver = CLEAN): Value {
  return joinAll(callablesIn(callee).map((callable) => invoke(frame, callable, { node, callee, receiver, args })));
}

function operandValue(frame: Frame, from: number | undefined, expression: Node): Value {
  const { K } = frame.cx;
  const [value, node] = [frame.get(from), unwrap(K, expression)];
  const mayBeNamed = isName(K, node) && !value.secret && !callablesIn(value).length;
  return mayBeNamed ? frame.withFunctions(value, callablesNamedBy(frame.cx, node)) : value;
}

function invocationOf(frame: Frame, instruction: Invoke): Invocation {
  const { node, callee, target, method, instance, args } = instruction;
  const methodName = methodNameOf(instruction);
  const values = args.map(({ from, node: argument, isSpread }) =>
    isSpread ? frame.read(frame.get(from), ANY_KEY) : operandValue(frame, from, argument),
  );
  const firstSpread = args.findIndex(({ isSpread }) => isSpread);
  const isMethod = method && isAccess(frame.cx.K, callee);
  const receiver = isMethod ? operandValue(frame, target, callee.expression) : frame.get(instance);
  const stored = (key: string): Value =>
    joinAll(
      receiver.things.map((thing) => join(frame.cell(thing, key), frame.isCoarse ? frame.cell(thing, ANY_KEY) : CLEAN)),
    );
  return {
    node,
    name: callee,
    // Elements are no methods, so only a computed name may pick from them.
    callee: !method
      ? frame.get(target)
      : methodName === undefined
        ? frame.read(receiver, method.key ?? ANY_KEY)
        : stored(methodName),
    receiver,
    args: firstSpread < 0 ? values : values.slice(0, firstSpread),
    rest: firstSpread < 0 ? undefined : joinAll(values.slice(firstSpread)),
  };
}

function callLibrary(frame: Frame, name: string, call: Invocation & { node: Call }): Value {
  if (!isExposure(frame.cx, call.node) && !name.endsWith(".newWith")) return CLEAN;
  // The inner secret has an analysis of its own; here only the outer one is followed.
  const result = callBack(frame, call.node, call.args[0] ?? CLEAN, []);
  if (name.endsWith(".newWith")) return valueOf(...frame.promisesIn(result));
  if (name === "RTSecret.exposeSecret") return result;
  const pair = frame.fresh(`exposure ${idOf(frame.cx, call.node)}`);
  frame.addToCell(pair, name === "Secret.exposeSecret" ? "1" : "value", result);
  return valueOf(pair);
}

/** `new` and `super(…)`: a class without a constructor of its own runs its fields and then its parent's. */
function construct(frame: Frame, instruction: Invoke, given: Invocation): Value {
  const { cx } = frame;
  const inherited = calledDeclarationOf(cx, instruction.node);
  const own = declaredCallee(cx, instruction);
  const declarations = new Set(
    [own, inherited].map((declaration) => declaration && (bodyOf(cx, declaration) ?? declaration)),
  );
  const isNew = is(instruction.node, cx.K.NewExpression);
  if (isNew && !(own && bodyOf(cx, own)))
    return callWithoutBody(frame, inherited, given, resultTypeOf(cx, instruction.node));

  const instance = isNew ? frame.fresh(`instance ${idOf(cx, given.node)}`) : undefined;
  const ownClass = own && bodyOf(cx, own);
  if (instance && ownClass)
    frame.addToCell(
      instance,
      CLASS,
      join(given.callee, valueOf(frame.function({ declaration: ownClass, logs: false }))),
    );
  const receiver = instance ? valueOf(instance) : given.receiver;
  let result = receiver;
  for (const declaration of declarations) {
    if (!declaration) continue;
    const isFollowed = !!bodyOf(cx, declaration);
    const made = invoke(
      frame,
      { declaration, logs: false },
      { ...given, callee: CLEAN, receiver: isFollowed ? receiver : CLEAN },
    );
    if (isFollowed) result = join(result, made);
    else frame.store(receiver.things, ANY_KEY, secretValue(frame.carried(made)), siteAt(given.node));
  }
  return result;
}

/** Whether a call gets nothing of the function's own and gives no object back, so that it cannot matter. */
function isIdle(frame: Frame, call: Invocation, resultType: Type): boolean {
  const { secret, things } = joinAll([call.callee, call.receiver, givenTo(call)]);
  return (
    !secret && things.every((thing) => thing.kind === "input" && !thing.slots) && isPrimitive(frame.cx, resultType)
  );
}

export function interpretCall(frame: Frame, instruction: Invoke): Value {
  const { cx } = frame;
  const { node } = instruction;
  const call = invocationOf(frame, instruction);
  const resultType = resultTypeOf(cx, node);
  if (isIdle(frame, call, resultType)) return CLEAN;
  if (isCall(cx.K, node)) {
    const library = libraryCallOf(cx, node);
    if (library) return callLibrary(frame, library, { ...call, node });
    if (isLoggingCall(cx, node)) return log(frame, call);
  }
  if (is(node, cx.K.NewExpression) || is(instruction.callee, cx.K.SuperKeyword))
    return construct(frame, instruction, call);

  const callables = calleesOf(frame, instruction, call);
  return callables.length
    ? joinAll(callables.map((callable) => invoke(frame, callable, call, resultType)))
    : invoke(frame, undefined, call, resultType);
}
