// What kind of value an expression has.

import type ts from "typescript";
import { membersNamed } from "../../calls/implementations.js";
import { declarationsNamedBy } from "../../calls/references.js";
import { standardNameOf } from "../../calls/standard-names.js";
import type { Node, Type } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { is, isAccess, isCall, keyOf, nameOf, unwrap } from "../../syntax/syntax.js";
import { isThenable, resultTypeOf, typeOf } from "../../types/expression-types.js";
import { isHarmless, isHarmlessWithout } from "../../types/harmless.js";
import { awaitedFacetsOf, facetsOf, isNumeric, isPrimitive, isScalar, isUntyped } from "../../types/types.js";

/** A promise has the kind of what it gives. */
export interface Kind {
  /** No more than numbers, booleans or nothing. */
  readonly isScalar: boolean;
  readonly isPrimitive: boolean;
  readonly isNumeric: boolean;
  readonly isThenable: boolean;
  readonly isUntyped: boolean;
  readonly isCallable: boolean;
  readonly mayBeString: boolean;
  /** Whether it has methods, and is neither a promise nor a type of the standard library. */
  readonly isClient: boolean;
}

export const ANY_KIND: Kind = {
  isScalar: false,
  isPrimitive: false,
  isNumeric: false,
  isThenable: true,
  isUntyped: true,
  isCallable: false,
  mayBeString: true,
  isClient: false,
};

/** An object type with few members, such as `{}`, may be a string's too. */
function mayBeString(cx: Context, type: Type): boolean {
  const { compiler } = cx;
  const { Object: ObjectFlag, NonPrimitive, Null, Undefined, BooleanLike, NumberLike } = compiler.typeFlags;
  const fitsString = (facet: Type): boolean =>
    compiler.symbolOfType(facet)?.name !== "Array" &&
    compiler.propertiesOf(facet).every(({ name }) => name in String.prototype || name.startsWith("__@"));
  return awaitedFacetsOf(cx, type).some((facet) =>
    facet.flags & ObjectFlag
      ? fitsString(facet)
      : !(facet.flags & (NonPrimitive | Null | Undefined | BooleanLike | NumberLike)),
  );
}

function hasOwnMethods(cx: Context, type: Type): boolean {
  const { compiler, K } = cx;
  const isMethod = (member: Node): boolean =>
    !standardNameOf(cx, member) &&
    (member.kind === K.MethodSignature ||
      is(member, K.MethodDeclaration) ||
      is((member as { type?: Node }).type, K.FunctionType));
  const objects = facetsOf(cx, type).filter(({ flags }) => flags & compiler.typeFlags.Object);
  return objects.some((facet) =>
    compiler.propertiesOf(facet).some((one) => compiler.declarationsOf(one).some(isMethod)),
  );
}

const kindOfType = memoized((cx, type: Type): Kind => ({
  isScalar: isScalar(cx, type),
  isPrimitive: isPrimitive(cx, type),
  isNumeric: isNumeric(cx, type),
  isThenable: isThenable(cx, type),
  isUntyped: isUntyped(cx, type),
  mayBeString: mayBeString(cx, type),
  isClient: !isThenable(cx, type) && hasOwnMethods(cx, type),
  isCallable: facetsOf(cx, type).some(
    (facet) => facet.flags & cx.compiler.typeFlags.Object && cx.compiler.callSignaturesOf(facet).length,
  ),
}));

/** Of an expression, or of what an element of a pattern takes. */
export const kindOf = memoized((cx, node: Node): Kind => {
  const { K, compiler } = cx;
  if (is(node, K.BindingElement)) return kindOfType(cx, compiler.typeAt(node.name));
  const isCalled = isCall(K, node) || is(node, K.TaggedTemplateExpression);
  return kindOfType(cx, isCalled ? resultTypeOf(cx, node) : typeOf(cx, node));
});

export const kindReturnedBy = memoized((cx, declaration: Node): Kind => {
  const { type } = declaration as Partial<ts.SignatureDeclaration>;
  return type ? kindOfType(cx, cx.compiler.typeOfTypeNode(type)) : ANY_KIND;
});

/** What a function such as `isString` says that its argument is. */
export const kindTestedBy = memoized((cx, test: Node): Kind | undefined => {
  const { K, compiler } = cx;
  const [declaration] = declarationsNamedBy(cx, unwrap(K, test));
  const { type } = (declaration ?? {}) as Partial<ts.SignatureDeclaration>;
  const tested = type?.kind === K.TypePredicate ? (type as ts.TypePredicateNode).type : undefined;
  return tested && kindOfType(cx, compiler.typeOfTypeNode(tested));
});

/** Whether a property that is read cannot hold text or bytes. */
export const isHarmlessField = memoized((cx, node: Node): boolean => {
  const { K, compiler } = cx;
  if (isAccess(K, node)) return isHarmless(cx, typeOf(cx, node), () => declarationsNamedBy(cx, node));
  if (!is(node, K.BindingElement)) return false;
  const key = keyOf(K, node.propertyName ?? node.name) ?? "";
  return isHarmless(cx, compiler.typeAt(node.name), () => membersNamed(cx, compiler.typeAt(node.parent), key));
});

/** For `{ password, ...rest } = secret` and `{ ...secret, password: "***" }`. */
export function isRestHarmless(cx: Context, node: Node, except: readonly string[]): boolean {
  return isHarmlessWithout(cx, cx.compiler.typeAt(is(node, cx.K.BindingElement) ? node.name : node), except);
}

/** Whether a parameter's type says nothing of what it is given, as `unknown` and `T` do. */
export const isBlindParameter = memoized((cx, parameter: ts.ParameterDeclaration): boolean => {
  const { compiler, K } = cx;
  const { Any, Unknown, NonPrimitive, TypeParameter } = compiler.typeFlags;
  if (!parameter.type || nameOf(K, parameter) === undefined) return false;
  const type = compiler.typeOfTypeNode(parameter.type);
  const [element = type] = parameter.dotDotDotToken ? compiler.typeArgumentsOf(type) : [];
  const isError = (facet: Type): boolean => compiler.symbolOfType(facet)?.name === "Error";
  return !!(element.flags & (Any | Unknown | NonPrimitive | TypeParameter)) || facetsOf(cx, element).some(isError);
});

/** Whether the secret that a wrapper has is a string. */
export const wrapsString = memoized((cx, wrapper: Node): boolean => {
  const { compiler } = cx;
  const values = facetsOf(cx, typeOf(cx, wrapper)).flatMap((facet) => compiler.typeArgumentsOf(facet).slice(0, 1));
  const facets = values.flatMap((value) => awaitedFacetsOf(cx, value));
  return facets.length > 0 && facets.every(({ flags }) => flags & compiler.typeFlags.StringLike);
});

export const isArrayBuffer = memoized((cx, expression: Node): boolean =>
  facetsOf(cx, typeOf(cx, expression)).some((facet) => cx.compiler.symbolOfType(facet)?.name.endsWith("ArrayBuffer")),
);
