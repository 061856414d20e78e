// A function whose `Reified` parameter is optional counts on its calls being seen. These are the ways to hide them.

import type ts from "typescript";
import type { Node, Signature, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import {
  accessedKey,
  argumentsOf,
  choicesOf,
  is,
  isAccess,
  isAssignment,
  isCall,
  rewrap,
  unwrap,
} from "../syntax/syntax.js";
import { propertiesNamed, resultTypeOf, typeOf } from "../types/expression-types.js";
import { alternativesOf, facetsOf, isPrimitive, wrapperOf } from "../types/types.js";
import { calledDeclarationOf } from "./library-calls.js";
import { parametersOf } from "./references.js";
import { reifiedParametersOf } from "./reification.js";

/** An optional `Reified` parameter of a function, of a constructor, or of the method `member`. */
export interface Need {
  readonly index: number;
  readonly name: string;
  readonly isNew: boolean;
  readonly member?: string;
}

function signaturesOf(cx: Context, type: Type, isNew: boolean): Signature[] {
  const { compiler } = cx;
  return facetsOf(cx, type)
    .filter(({ flags }) => flags & compiler.typeFlags.Object)
    .flatMap((facet) => (isNew ? compiler.constructSignaturesOf(facet) : compiler.callSignaturesOf(facet)));
}

/** A parameter with a default has a value whoever calls. */
function needsOfDeclaration(cx: Context, declaration: Node | undefined, isNew: boolean): Need[] {
  return (declaration ? reifiedParametersOf(cx, declaration) : [])
    .filter(({ hasDefault }) => !hasDefault)
    .map(({ index, name }) => ({ index, name, isNew }));
}

const ownNeedsOf = memoized((cx, type: Type): Need[] =>
  [false, true].flatMap((isNew) =>
    signaturesOf(cx, type, isNew).flatMap((signature) =>
      needsOfDeclaration(cx, cx.compiler.declarationOfSignature(signature), isNew),
    ),
  ),
);

function memberNeedsOf(cx: Context, type: Type): Need[] {
  const { compiler } = cx;
  const symbol = type.flags & compiler.typeFlags.Object ? compiler.symbolOfType(type) : undefined;
  if (!symbol || wrapperOf(cx, type) || !compiler.isSource(compiler.declaringFileOf(symbol) ?? "")) return [];
  return compiler.propertiesOf(type).flatMap((property) => {
    const needs =
      property.flags & compiler.symbolFlags.Method
        ? compiler.declarationsOf(property).flatMap((method) => needsOfDeclaration(cx, method, false))
        : ownNeedsOf(cx, compiler.typeOfSymbol(property));
    return needs.map((need) => ({ ...need, member: property.name }));
  });
}

const needsOf = memoized((cx, type: Type): Need[] => [
  ...ownNeedsOf(cx, type),
  ...facetsOf(cx, type).flatMap((facet) => memberNeedsOf(cx, facet)),
]);

/** Whether a call through a signature may leave the parameter out unseen. `extra` arguments may go to a rest. */
function mayOmit(cx: Context, signature: Signature, { index }: Need, extra: number): boolean {
  const { compiler } = cx;
  const declaration = compiler.declarationOfSignature(signature);
  if (!declaration || reifiedParametersOf(cx, declaration).some((reified) => reified.index === index)) return false;
  const parameters = parametersOf(cx, declaration);
  const parameter = parameters.find(({ dotDotDotToken }, position) => position === index || dotDotDotToken);
  if (!parameter?.dotDotDotToken) return !parameter || !!(parameter.questionToken ?? parameter.initializer);
  const type = compiler.parameterTypeOf(signature, index);
  // Past the end of a generic list of arguments, the checker gives `any`.
  if (type.flags & compiler.typeFlags.Any) return is(parameter.type, cx.K.TypeReference);
  return extra <= index && alternativesOf(cx, type).some(({ flags }) => flags & compiler.typeFlags.Undefined);
}

/** The type as which others see a value. A generic callee that does not give the value back sees only its bound. */
function seenTypeOf(cx: Context, value: Node): Type | undefined {
  const { K, compiler } = cx;
  const { parent } = value;
  if (is(parent, K.SatisfiesExpression)) return seenTypeOf(cx, parent);
  const expected = compiler.contextualTypeOf(value);
  const callee = isCall(K, parent) && calledDeclarationOf(cx, parent);
  if (!callee || resultTypeOf(cx, parent) === expected) return expected;
  const written = parametersOf(cx, callee)[argumentsOf(parent).indexOf(value as ts.Expression)]?.type;
  const declared = written && compiler.typeOfTypeNode(written);
  return declared && declared.flags & compiler.typeFlags.TypeParameter ? declared : expected;
}

/** How many arguments `call`, `apply` or `bind` gives a function, where the compiler cannot add the rest. */
function givenThrough({ K }: Context, value: Node): number | undefined {
  const { parent: access } = rewrap(K, value);
  if (!isAccess(K, access) || !is(access.parent, K.CallExpression) || access.parent.expression !== access)
    return undefined;
  const [, ...given] = argumentsOf(access.parent);
  const method = accessedKey(K, access);
  const list = method === "apply" && given[0] ? unwrap(K, given[0]) : undefined;
  const args = is(list, K.ArrayLiteralExpression) ? Array.from(list.elements) : list ? undefined : given;
  // Without arguments, `bind` keeps the function's own type.
  const isIndirect = method === "call" || method === "apply" || (method === "bind" && given.length > 0);
  return isIndirect && !args?.some((argument) => is(argument, K.SpreadElement)) ? args?.length : undefined;
}

/** The parameter that nothing will fill in, once an expression's value has gone where it is written. */
export function unmetNeedOf(cx: Context, expression: Node): Need | undefined {
  const { K } = cx;
  const value = expression.parent.kind === K.ExpressionWithTypeArguments ? expression.parent : expression;
  const { parent } = value;
  const isNamed = is(parent, K.BindingElement) || parent.kind === K.HeritageClause;
  if (isNamed || (isCall(K, parent) && parent.expression === value)) return undefined;
  const count = givenThrough(cx, value);
  // Types are slow to ask for, and most expressions are only taken apart or computed with.
  const isOperand =
    isAccess(K, parent) || (is(parent, K.BinaryExpression) && !isAssignment(K, parent) && !choicesOf(K, parent).length);
  if ((isOperand && count === undefined) || (isAccess(K, value) && isPrimitive(cx, typeOf(cx, value.expression))))
    return undefined;
  const needs = needsOf(cx, typeOf(cx, expression));
  if (!needs.length) return undefined;
  if (count !== undefined) return needs.find(({ index, member, isNew }) => !member && !isNew && index >= count);

  const seen = seenTypeOf(cx, value);
  const extra = isCall(K, parent) ? argumentsOf(parent).length - 1 : 0;
  return needs.find((need) => {
    const types =
      seen && need.member
        ? propertiesNamed(cx, seen, need.member).map((member) => cx.compiler.typeOfSymbol(member))
        : seen
          ? [seen]
          : [];
    const signatures = types.flatMap((type) => signaturesOf(cx, type, need.isNew));
    return signatures.length > 0 && signatures.every((signature) => mayOmit(cx, signature, need, extra));
  });
}
