// Small questions about types.

import type { Numeral } from "../../numerals/numeral.js";
import type { Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { libraryModuleNamed, libraryNameOf } from "../program/library.js";

/** The members of a union, or the type alone. */
export function alternativesOf({ compiler }: Context, type: Type): readonly Type[] {
  return type.flags & compiler.typeFlags.Union ? compiler.membersOf(type) : [type];
}

export function presentAlternativesOf(cx: Context, type: Type): readonly Type[] {
  const { Undefined, Null, Void } = cx.compiler.typeFlags;
  return alternativesOf(cx, type).filter((member) => !(member.flags & (Undefined | Null | Void)));
}

/** Every type that a value of this type may be at once: unions and intersections opened, generics by their bound. */
export const facetsOf = memoized((cx, type: Type): readonly Type[] => {
  const { compiler } = cx;
  const { Union, Intersection, Instantiable } = compiler.typeFlags;
  if (type.flags & (Union | Intersection)) return compiler.membersOf(type).flatMap((member) => facetsOf(cx, member));
  const bound = type.flags & Instantiable ? compiler.constraintOf(type) : undefined;
  return bound && bound !== type && !(bound.flags & Instantiable) ? facetsOf(cx, bound) : [type];
});

export function isUntyped({ compiler }: Context, type: Type): boolean {
  return !!(type.flags & (compiler.typeFlags.Any | compiler.typeFlags.Unknown));
}

export function numeralOf({ compiler }: Context, type: Type | undefined): Numeral | undefined {
  const value = type && compiler.literalOf(type);
  return typeof value === "string" ? undefined : value;
}

/** The numbers that a type allows, if it is a union of non-negative integer literals. */
export function countsOf(cx: Context, type: Type): number[] | undefined {
  const counts = alternativesOf(cx, type).map((member) => numeralOf(cx, member));
  return counts.every((count): count is number => Number.isSafeInteger(count) && Number(count) >= 0)
    ? counts
    : undefined;
}

function libraryNameOfType(cx: Context, type: Type): string | undefined {
  const symbol = type.flags & cx.compiler.typeFlags.Object ? cx.compiler.symbolOfType(type) : undefined;
  return symbol && libraryNameOf(cx, symbol);
}

/** The brand, such as `NoResult`, by which a number type is marked. */
export function brandOf(cx: Context, type: Type, name: string): Type | undefined {
  if (!(type.flags & cx.compiler.typeFlags.Intersection)) return undefined;
  return cx.compiler.membersOf(type).find((member) => libraryNameOfType(cx, member) === name);
}

export type WrapperType =
  | { readonly name: "Secret"; readonly limit: Type; readonly count: Type }
  | { readonly name: "RTSecret"; readonly limit: Type };

/** A wrapper seen through a type such as `Readonly<Secret<…>>`, which keeps its members but not its name. */
function disguisedWrapperOf(cx: Context, type: Type): WrapperType | undefined {
  const { compiler } = cx;
  const symbol = type.flags & compiler.typeFlags.Object ? compiler.symbolOfType(type) : undefined;
  const mayDerive = symbol && symbol.flags & (compiler.symbolFlags.TypeLiteral | compiler.symbolFlags.Interface);
  const method = mayDerive ? compiler.propertyOf(type, "exposeSecret") : undefined;
  const module = method && libraryModuleNamed(cx, compiler.declaringFileOf(method) ?? "");
  if (!method || !module) return undefined;
  // Where a count is left out, the method's own type stands in for it, and proves nothing.
  const typeOfMember = (key: string): Type => compiler.typeOfSymbol(compiler.propertyOf(type, key) ?? method);
  const limit = typeOfMember("limit");
  return module === "secret"
    ? { name: "Secret", limit, count: typeOfMember("exposureCount") }
    : { name: "RTSecret", limit };
}

export const wrapperOf = memoized((cx, type: Type): WrapperType | undefined => {
  const name = libraryNameOfType(cx, type);
  if (name !== "Secret" && name !== "RTSecret") return disguisedWrapperOf(cx, type);
  const [, limit, count] = cx.compiler.typeArgumentsOf(type);
  if (limit && name === "RTSecret") return { name, limit };
  return limit && count ? { name: "Secret", limit, count } : undefined;
});

/** The wrappers that a value of this type may itself be. */
export function wrappersOf(cx: Context, type: Type): WrapperType[] {
  return facetsOf(cx, type).flatMap((facet) => wrapperOf(cx, facet) ?? []);
}

export function isSecret(cx: Context, type: Type): boolean {
  return facetsOf(cx, type).some((facet) => wrapperOf(cx, facet)?.name === "Secret");
}

export function awaitedFacetsOf(cx: Context, type: Type): readonly Type[] {
  return facetsOf(cx, type).flatMap((facet) => {
    const isPromise = facet.flags & cx.compiler.typeFlags.Object && cx.compiler.symbolOfType(facet)?.name === "Promise";
    const [value] = isPromise ? cx.compiler.typeArgumentsOf(facet) : [];
    return value ? facetsOf(cx, value) : [facet];
  });
}

/** Whether the type, or what it promises, is no more than numbers, booleans or nothing. */
export const isScalar = memoized((cx, type: Type): boolean => {
  const { NumberLike, BigIntLike, BooleanLike, Undefined, Null, Void, Never } = cx.compiler.typeFlags;
  const scalar = NumberLike | BigIntLike | BooleanLike | Undefined | Null | Void | Never;
  return awaitedFacetsOf(cx, type).every((facet) => facet.flags & scalar);
});

export function isNumeric(cx: Context, type: Type): boolean {
  const { NumberLike, BigIntLike } = cx.compiler.typeFlags;
  return awaitedFacetsOf(cx, type).some((facet) => facet.flags & (NumberLike | BigIntLike));
}

/** Whether the type, or what it promises, can be no object. */
export const isPrimitive = memoized((cx, type: Type): boolean =>
  awaitedFacetsOf(cx, type).every((facet) => facet.flags & cx.compiler.typeFlags.StringLike || isScalar(cx, facet)),
);
