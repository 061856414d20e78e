// Decides which functions a call may run: those that the heap knows of, and those that declarations name.

import { bodyOf, definitionOf, definitionOfDeclaration } from "../../calls/bodies.js";
import { calledDeclarationOf } from "../../calls/library-calls.js";
import type { Node, Type } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import type { Invoke } from "../../flow/graph.js";
import { variableAt } from "../../flow/variables.js";
import { choicesOf, is, isAccess, isClass, isFunction } from "../../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../../types/expression-types.js";
import type { Invocation } from "./apply-summary.js";
import { boundCallableOf, callablesNamedBy, isTrusted } from "./callables.js";
import type { Frame } from "./frame.js";
import { callablesIn, type Callable, type Thing, type Value } from "../heap/values.js";

/** The key under which an instance has its class. */
export const CLASS = "#class";

/** Missing where the call is of no method, or picks an element or a computed key. */
export function methodNameOf({ method }: Invoke): string | undefined {
  return /^\d+$/.test(method?.key ?? "") ? undefined : method?.key;
}

export function declaredCallee(cx: Context, { node, callee }: Invoke): Node | undefined {
  const declaration = calledDeclarationOf(cx, node);
  const definition = definitionOf(cx, callee);
  const isCode =
    definition && (isFunction(cx.K, definition) || isClass(cx.K, definition)) && !is(definition, cx.K.GetAccessor);
  return isCode && bodyOf(cx, definition) ? definition : declaration;
}

/** For a receiver of a union type: the method of each member that it can still be. */
function methodsOfUnion(cx: Context, { callee, method }: Invoke): Node[] {
  const { compiler, K } = cx;
  const key = method?.key;
  if (key === undefined || !isAccess(K, callee)) return [];
  const methodsIn = (type: Type): Node[] => [
    ...new Set(
      propertiesNamed(cx, type, key).flatMap((member) => {
        const [declaration] = compiler.declarationsOf(member);
        const code = declaration && (definitionOfDeclaration(cx, declaration, 0) ?? declaration);
        return code && !is(code, K.GetAccessor) ? code : [];
      }),
    ),
  ];
  const methods = methodsIn(typeOf(cx, callee.expression));
  const isOwnChoice = methods.length > 1 && methods.some((declaration) => bodyOf(cx, declaration));
  return isOwnChoice ? methodsIn(compiler.typeAt(callee.expression)) : [];
}

const declaredCallables = memoized((cx, instruction: Invoke): readonly Callable[] => {
  const { callee } = instruction;
  if (choicesOf(cx.K, definitionOf(cx, callee)).length) return callablesNamedBy(cx, callee);
  const methods = methodsOfUnion(cx, instruction);
  if (methods.length) return methods.map((declaration) => ({ declaration, logs: false }));
  const declaration = declaredCallee(cx, instruction);
  const callable = boundCallableOf(cx, callee) ?? (declaration && { declaration, logs: false });
  return callable ? [callable] : [];
});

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
  const key = methodNameOf(instruction);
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
