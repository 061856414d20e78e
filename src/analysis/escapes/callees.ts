// Decides which functions a call may run: those that the heap knows of, and those that declarations name.

import { bodyOf, definitionOf } from "../calls/bodies.js";
import { calledDeclarationOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../context.js";
import type { Invoke } from "../flow/graph.js";
import { variableAt } from "../flow/variables.js";
import { choicesOf, is, isAccess, isClass, isFunction } from "../syntax.js";
import { propertiesNamed } from "../types/expression-types.js";
import type { Invocation } from "./apply-summary.js";
import { boundCallableOf, callablesNamedBy, isTrusted } from "./callables.js";
import type { Frame } from "./frame.js";
import { callablesIn, type Callable, type Thing, type Value } from "./values.js";

/** The key under which an instance has its class. */
export const CLASS = "#class";

export function declaredCallee(cx: Context, { node, callee }: Invoke): Node | undefined {
  const declaration = calledDeclarationOf(cx, node);
  const definition = definitionOf(cx, callee);
  const isCode =
    definition && (isFunction(cx.K, definition) || isClass(cx.K, definition)) && !is(definition, cx.K.GetAccessor);
  return isCode && bodyOf(cx, definition) ? definition : declaration;
}

function declaredCallables(cx: Context, instruction: Invoke): readonly Callable[] {
  const { callee } = instruction;
  if (choicesOf(cx.K, definitionOf(cx, callee)).length) return callablesNamedBy(cx, callee);
  const declaration = declaredCallee(cx, instruction);
  const callable = boundCallableOf(cx, callee) ?? (declaration && { declaration, logs: false });
  return callable ? [callable] : [];
}

/** The methods that a call reaches on an instance whose class is known, whatever type it is seen through. */
function overridesFor(frame: Frame, { callee, method }: Invoke, instance: Thing): Callable[] {
  const { cx } = frame;
  const key = method?.key;
  if (key === undefined || !isAccess(cx.K, callee) || is(callee.expression, cx.K.SuperKeyword)) return [];
  return callablesIn(frame.cell(instance, CLASS))
    .flatMap(({ declaration }) => propertiesNamed(cx, cx.compiler.typeAt(declaration), key))
    .flatMap((member) => cx.compiler.declarationsOf(member))
    .filter((declaration) => is(declaration, cx.K.MethodDeclaration) && declaration.body)
    .map((declaration) => ({ declaration, logs: false }));
}

/** What an outer variable held before is not on the heap, so a write to it may not have replaced it. */
function isInOuterVariable(thing: Thing): boolean {
  return thing.kind === "input" && typeof thing.root === "object" && thing.root.name !== "this";
}

/** Whether the heap's functions are all that a call can run. */
function isFullyKnown(frame: Frame, instruction: Invoke, receiver: Value): boolean {
  const key = instruction.method?.key;
  if (key === undefined) {
    const variable = is(instruction.callee, frame.cx.K.Identifier) && variableAt(frame.cx, instruction.callee);
    return !variable || frame.owns(variable);
  }
  const hasOwn = (thing: Thing): boolean => !isInOuterVariable(thing) && callablesIn(frame.cell(thing, key)).length > 0;
  return receiver.things.every((thing) => hasOwn(thing) || overridesFor(frame, instruction, thing).length > 0);
}

export function calleesOf(frame: Frame, instruction: Invoke, call: Invocation): readonly Callable[] {
  const { cx } = frame;
  const overrides = call.receiver.things.flatMap((thing) => overridesFor(frame, instruction, thing));
  const known = [...callablesIn(call.callee), ...overrides];
  if (!known.length) return declaredCallables(cx, instruction);
  if (isFullyKnown(frame, instruction, call.receiver)) return known;
  const others = declaredCallables(cx, instruction).filter(
    (other) => !isTrusted(cx, other) && !known.some(({ declaration }) => declaration === other.declaration),
  );
  return [...known, ...others];
}
