// Narrows the resolver's answer by what the heap knows of a call's function and receiver.

import { bodyOf } from "../../calls/bodies.js";
import { instanceTypeOf, membersNamed } from "../../calls/implementations.js";
import { loansThrough } from "../../calls/loans.js";
import { targetsOf, targetsOfBody, withCallers } from "../../calls/resolver.js";
import { targetId, type Target } from "../../calls/targets.js";
import type { Invoke } from "../../flow/graph.js";
import { ownerOf, variableAt } from "../../flow/variables.js";
import { is, isAccess } from "../../syntax/syntax.js";
import { CLASS, functionsOf, type Thing, type Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";

/** Missing where the call is of no method, or picks an element or a computed key. */
export function methodNameOf({ method }: Invoke): string | undefined {
  return /^\d+$/.test(method?.key ?? "") ? undefined : method?.key;
}

/** The methods that a call reaches on an instance whose class is known, whatever type it is seen through. */
function overridesFor({ cx, heap }: Frame, { callee, method }: Invoke, instance: Thing): Target[] {
  const key = method?.key;
  if (key === undefined || !isAccess(cx.K, callee) || is(callee.expression, cx.K.SuperKeyword)) return [];
  return functionsOf(heap.cell(instance, CLASS))
    .flatMap((target) => (target.kind === "body" ? membersNamed(cx, instanceTypeOf(cx, target.fn), key) : []))
    .flatMap((member) =>
      is(member, cx.K.MethodDeclaration) && member.body && bodyOf(cx, member) ? targetsOfBody(cx, member) : [],
    );
}

/** What an outer variable held before is not on the heap, so a write to it may not have replaced it. */
function isInOuterVariable(thing: Thing): boolean {
  return thing.kind === "input" && typeof thing.root === "object" && thing.root.name !== "this";
}

/** Whether the heap's functions are all that a call can run. */
function isFullyKnown(frame: Frame, instruction: Invoke, receiver: Value): boolean {
  const { cx, heap } = frame;
  const key = methodNameOf(instruction);
  if (key === undefined) {
    const variable = is(instruction.callee, cx.K.Identifier) && variableAt(cx, instruction.callee);
    return !variable || heap.owns(variable) || is(variable.declaration, cx.K.Parameter);
  }
  const hasOwn = (thing: Thing): boolean => !isInOuterVariable(thing) && functionsOf(heap.cell(thing, key)).length > 0;
  return receiver.things.every(
    (thing) => thing.kind === "holder" || hasOwn(thing) || overridesFor(frame, instruction, thing).length > 0,
  );
}

/** A factory's parameter is whatever its callers gave. A lender's is followed from each of its calls instead. */
function withFactoryArguments({ cx, setting }: Frame, target: Target): readonly Target[] {
  const parameter = target.kind === "unknown" ? target.parameter : undefined;
  const isKept = parameter && ownerOf(cx, parameter) !== setting.fn && !loansThrough(cx, parameter).length;
  const given = isKept && setting.subject === "value" ? withCallers(cx, [target]) : [];
  return given.length ? given : [target];
}

export function calleesOf(frame: Frame, instruction: Invoke, call: Invocation): readonly Target[] {
  const { cx } = frame;
  const overrides = call.receiver.things.flatMap((thing) => overridesFor(frame, instruction, thing));
  const known = [...functionsOf(call.callee), ...overrides];
  const declared = targetsOf(cx, instruction.node);
  const [only, other] = declared;
  // A logger is one by its name, whatever its body does.
  if (!other && only?.kind === "model" && only.behaviour.logs && !only.declaration) return declared;
  if (!known.length) return declared.flatMap((target) => withFactoryArguments(frame, target));
  if (isFullyKnown(frame, instruction, call.receiver)) return known;
  const ids = new Set(known.map((target) => targetId(cx, target)));
  return [...known, ...declared.filter((target) => target.kind !== "unknown" && !ids.has(targetId(cx, target)))];
}
