import type { Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { resultTypeOf } from "./expression-types.js";
import type { Call } from "../syntax/syntax.js";
import { alternativesOf, countsOf, facetsOf, wrapperOf, type WrapperType } from "./types.js";

/** The worst case that a `Secret` type allows. */
export interface Budget {
  readonly limit: number;
  readonly used: number;
  /** Whether the type allows no other case. */
  readonly isExact: boolean;
}

/** `undefined` where the counts are not known to be integer literals. */
export function budgetOf(cx: Context, wrapper: WrapperType): Budget | undefined {
  const limits = countsOf(cx, wrapper.limit);
  const counts = wrapper.name === "Secret" ? countsOf(cx, wrapper.count) : [0];
  if (!limits || !counts) return undefined;
  return { limit: Math.min(...limits), used: Math.max(...counts), isExact: limits.length + counts.length === 2 };
}

/** The wrapper that a call such as `Secret.new` or `unseal` makes. */
export function createdBy(cx: Context, call: Call): WrapperType | undefined {
  const [result] = facetsOf(cx, resultTypeOf(cx, call)).filter((facet) => facet.flags & cx.compiler.typeFlags.Object);
  const [promised]: readonly (Type | undefined)[] = result ? cx.compiler.typeArgumentsOf(result) : [];
  return result && (wrapperOf(cx, result) ?? (promised && wrapperOf(cx, promised)));
}

/** A count's type in words. Anything but numbers and names is left out: a string type could quote a secret. */
export function describeCount(cx: Context, ...types: readonly Type[]): string {
  const names = types.flatMap((type) => alternativesOf(cx, type)).map((type) => cx.compiler.typeToString(type));
  // Compilers order a union's members differently.
  const text = names.sort((a, b) => Number(a) - Number(b) || Number(a > b) - Number(a < b)).join(" | ") || "never";
  return /["'`(]/.test(text) ? "not a number" : `\`${text}\``;
}
