// A call as it is written: gathers its operands, and runs each function that it may reach.

import { libraryCallOf } from "../../calls/library-calls.js";
import { holderSpread, openingAt } from "../../calls/openings.js";
import { targetsNamedBy, targetsOf } from "../../calls/resolver.js";
import type { Node } from "../../compiler/compiler.js";
import type { Invoke } from "../../flow/graph.js";
import { idOf } from "../../program/context.js";
import { is, isAccess, isCall, isName, unwrap } from "../../syntax/syntax.js";
import { resultTypeOf } from "../../types/expression-types.js";
import { isPrimitive } from "../../types/types.js";
import {
  ANY_KEY,
  CLASS,
  CLEAN,
  functionsOf,
  join,
  joinAll,
  secretValue,
  siteAt,
  valueOf,
  type Value,
} from "../heap/values.js";
import { calleesOf, methodNameOf } from "./callees.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { invoke } from "./invoke.js";
import { open, runMaker } from "./openings.js";
import { mayBringHolder } from "./requests.js";

function operandValue({ cx, heap }: Frame, from: number | undefined, expression: Node): Value {
  const [value, node] = [heap.get(from), unwrap(cx.K, expression)];
  const mayBeNamed =
    (isName(cx.K, node) || is(node, cx.K.CallExpression)) && !value.secret && !functionsOf(value).length;
  return mayBeNamed ? heap.withFunctions(value, targetsNamedBy(cx, node)) : value;
}

function invocationOf(frame: Frame, instruction: Invoke): Invocation {
  const { heap, cx } = frame;
  const { node, callee, target, method, instance, args, inLoop } = instruction;
  const methodName = methodNameOf(instruction);
  const values = args.map(({ from, node: argument, isSpread }) =>
    isSpread ? heap.read(heap.get(from), ANY_KEY) : operandValue(frame, from, argument),
  );
  const firstSpread = args.findIndex(({ isSpread }) => isSpread);
  const isMethod = method && isAccess(cx.K, callee);
  const receiver = isMethod ? operandValue(frame, target, callee.expression) : heap.get(instance);
  const stored = (key: string): Value =>
    joinAll(
      receiver.things.map((thing) => join(heap.cell(thing, key), heap.isCoarse ? heap.cell(thing, ANY_KEY) : CLEAN)),
    );
  return {
    node,
    name: callee,
    written: args.map((argument) => argument.node),
    // Elements are no methods, so only a computed name may pick from them.
    callee: !method
      ? heap.get(target)
      : methodName === undefined
        ? heap.read(receiver, method.key ?? ANY_KEY)
        : stored(methodName),
    receiver,
    args: firstSpread < 0 ? values : values.slice(0, firstSpread),
    rest: firstSpread < 0 ? undefined : joinAll(values.slice(firstSpread)),
    resultType: resultTypeOf(cx, node),
    isSingle: !inLoop,
  };
}

/** `new` and `super(…)`: a class without a constructor of its own runs its fields and then its parent's. */
function construct(frame: Frame, node: Node, given: Invocation): Value {
  const { cx, heap } = frame;
  const targets = targetsOf(cx, node);
  const [own] = targets;
  const isNew = is(node, cx.K.NewExpression);
  if (isNew && own?.kind !== "body") return joinAll(targets.map((target) => invoke(frame, target, given)));

  const instance = isNew ? heap.fresh(`instance ${idOf(node)}`) : undefined;
  if (instance && own) heap.addToCell(instance, CLASS, heap.withFunctions(given.callee, [own]));
  const receiver = instance ? valueOf(instance) : given.receiver;
  const results = targets.map((target) => {
    if (target.kind === "body") return invoke(frame, target, { ...given, callee: CLEAN, receiver });
    // What the parent from a package makes is this very object.
    const made = invoke(frame, target, { ...given, callee: CLEAN, receiver: CLEAN, resultType: undefined });
    frame.store(receiver.things, ANY_KEY, secretValue(heap.carried(made)), siteAt(node));
    for (const holder of heap.holdersIn(made)) {
      for (const [key, parts] of holder.parts.fields)
        frame.store(receiver.things, key, heap.holder({ ...holder, parts }), siteAt(node));
    }
    return CLEAN;
  });
  return joinAll([receiver, ...results]);
}

/** Whether a call gets nothing of the function's own and gives no object back, so that it cannot matter. */
function isIdle(frame: Frame, call: Invocation): boolean {
  const { secret, things } = joinAll([call.callee, call.receiver, argumentsIn(call)]);
  const isPlain = !secret && things.every((thing) => thing.kind === "input" && !thing.slots);
  return frame.setting.subject === "value" && isPlain && !!call.resultType && isPrimitive(frame.cx, call.resultType);
}

/** Outside a scope most calls have nothing to do with a holder, and the checker is not asked about them. */
function isBesideThePoint(frame: Frame, { node, target, instance, args }: Invoke): boolean {
  if (frame.setting.subject === "value" || holderSpread(frame.cx).nodes.has(node)) return false;
  return !mayBringHolder(
    frame,
    joinAll([target, instance, ...args.map(({ from }) => from)].map((slot) => frame.heap.get(slot))),
  );
}

export function interpretCall(frame: Frame, instruction: Invoke): Value {
  const { cx, heap } = frame;
  const { node } = instruction;
  if (isBesideThePoint(frame, instruction)) return valueOf(heap.fresh(`result ${idOf(node)}`));
  const call = invocationOf(frame, instruction);
  if (isIdle(frame, call)) return CLEAN;
  const opening = openingAt(cx, node);
  if (opening) {
    const index = call.written?.findIndex((argument) => argument === opening.scope) ?? -1;
    return open(frame, opening, call.args[index] ?? heap.read(argumentsIn(call), ANY_KEY), call);
  }
  if (isCall(cx.K, node) && libraryCallOf(cx, node)?.endsWith(".newWith")) return runMaker(frame, call);
  if (is(node, cx.K.NewExpression) || is(instruction.callee, cx.K.SuperKeyword)) return construct(frame, node, call);
  const targets = calleesOf(frame, instruction, call);
  // Each implementation of an interface brings its own share of steps.
  heap.allow(targets.length - 1);
  return joinAll(targets.map((target) => invoke(frame, target, call)));
}
