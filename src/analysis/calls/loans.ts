// Finds the scopes that a call runs. An exposure runs its argument, and a helper such as `withToken(use)` lends the
// value to its callback. It misses a callback that is kept in an object, or passed through a rest parameter.

import type ts from "typescript";
import { bodyOf, functionNamedBy } from "./bodies.js";
import { calledDeclarationOf, isExposure } from "./library-calls.js";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { variableAt, type Variable } from "../flow/variables.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import {
  argumentsOf,
  choicesOf,
  is,
  isCall,
  isFunction,
  isInlineFunction,
  isName,
  mentions,
  nameOf,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";

/** How many helpers in a row are followed back from an exposure. */
const MAX_LENDERS = 4;

/** A helper's parameter, and the function that one call gives it. */
export interface Binding {
  readonly parameter: Variable;
  readonly argument: Node;
}

export interface Loan {
  readonly exposure: Call;
  /** The exposure's own argument. */
  readonly scope: Node;
  /** From the helper that has the exposure outward. */
  readonly bindings: readonly Binding[];
}

/** The function that the outermost call of a loan is given. */
export function borrowerOf({ scope, bindings }: Loan): Node {
  return bindings.at(-1)?.argument ?? scope;
}

function names(cx: Context, node: Node, parameter: ts.Identifier): boolean {
  return mentions(cx.K, node, (text) => text === parameter.text);
}

/** The calls in a helper that have one of its parameters somewhere in their arguments. */
const callsPassing = memoized((cx, parameter: ts.Identifier): Call[] => {
  const calls: Call[] = [];
  walk(parameter.parent.parent, (node) => {
    if (isCall(cx.K, node) && argumentsOf(node).some((argument) => names(cx, argument, parameter))) calls.push(node);
    return true;
  });
  return calls;
});

function isFunctionValue(cx: Context, argument: Node): boolean {
  const { K } = cx;
  const node = unwrap(K, argument);
  if (choicesOf(K, node).some((choice) => isFunctionValue(cx, choice))) return true;
  return isInlineFunction(K, node) || (isName(K, node) && !!functionNamedBy(cx, node));
}

function parametersOfHelper(cx: Context, call: Call): ts.ParameterDeclaration[] {
  const declaration = calledDeclarationOf(cx, call);
  const helper = declaration && bodyOf(cx, declaration);
  if (!helper || !isFunction(cx.K, helper) || !(topicsOf(cx, helper.getSourceFile().fileName) & SECRETS)) return [];
  return Array.from(helper.parameters).filter((parameter) => nameOf(cx.K, parameter) !== "this");
}

export function loansAt(cx: Context, call: Call, lenders = 0): Loan[] {
  const args = argumentsOf(call);
  if (isExposure(cx, call)) return args[0] ? [{ exposure: call, scope: args[0], bindings: [] }] : [];
  if (lenders === MAX_LENDERS) return [];
  return parametersOfHelper(cx, call).flatMap(({ name, dotDotDotToken }, index) => {
    const argument = args[index];
    if (!argument || dotDotDotToken || !is(name, cx.K.Identifier) || !isFunctionValue(cx, argument)) return [];
    const binding = { parameter: variableAt(cx, name), argument };
    return callsPassing(cx, name)
      .flatMap((inner) => loansAt(cx, inner, lenders + 1))
      .filter((loan) => names(cx, borrowerOf(loan), name))
      .map((loan) => ({ ...loan, bindings: [...loan.bindings, binding] }));
  });
}
