// The compile-time checks. They refuse what is known to be wrong, and leave wide and generic numbers to run time.

import type { IsEqual, IsLess, IsLessOrEqual, IsUnsigned } from "../numerals/operators.js";
import type { Unmet } from "../numerals/where.js";

/** True of `number`, `any` and branded numbers, whose records require no key. */
type IsWide<N extends number> = { unrelated: 0 } extends Record<N, 0> ? true : false;

/** `Check`, but for as long as that is generic the checker takes it for `true`. */
type OnceKnown<Check> = [Check, true] extends [Check, infer IsKnown] ? (IsKnown extends true ? Check : true) : never;

type Refuse<Check, Claim> = [OnceKnown<Check>] extends [true] ? unknown : Unmet<Claim>;

type UnlessWide<N extends number, Check> = IsWide<N> extends true ? true : Check;

export type Unsigned<N extends number> = Refuse<UnlessWide<N, IsUnsigned<N>>, ["IsUnsigned", N]>;

export type Below<A extends number, B extends number> = Refuse<
  UnlessWide<A, UnlessWide<B, IsLess<A, B>>>,
  ["IsLess", A, B]
>;

export type AtMost<A extends number, B extends number> = Refuse<
  UnlessWide<A, UnlessWide<B, IsLessOrEqual<A, B>>>,
  ["IsLessOrEqual", A, B]
>;

/** Of a union of lengths, one is enough: the check at run time narrows it. */
export type MayEqual<A extends number, B extends number> = Refuse<
  true extends IsEqual<A, B> ? true : false,
  ["IsEqual", A, B]
>;
