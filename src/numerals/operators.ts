/*! secretally */

// Each operator is a conditional type of its own. Only then does an unresolved one keep its name, in hovers and in
// emitted declarations. The usual case, a native `number` result, is taken first; the test of A
// after it keeps a generic `bigint` result from being bound by `number`.

import type { Exact, Fold, Native, Verdict } from "./evaluate.js";
import type { Numeral } from "./numeral.js";

/** A + B. */
export type Add<A extends Numeral, B extends Numeral> =
  Native<"add", A, B> extends infer R extends number ? (A extends number ? R : Exact<"add", A, B>) : Exact<"add", A, B>;
/** A − B. */
export type Sub<A extends Numeral, B extends Numeral> =
  Native<"sub", A, B> extends infer R extends number ? (A extends number ? R : Exact<"sub", A, B>) : Exact<"sub", A, B>;
/** A × B. */
export type Mul<A extends Numeral, B extends Numeral> =
  Native<"mul", A, B> extends infer R extends number ? (A extends number ? R : Exact<"mul", A, B>) : Exact<"mul", A, B>;
/** A ÷ B, truncated toward zero. */
export type Div<A extends Numeral, B extends Numeral> =
  Native<"div", A, B> extends infer R extends number ? (A extends number ? R : Exact<"div", A, B>) : Exact<"div", A, B>;
/** The remainder of A ÷ B, with the sign of A. */
export type Rem<A extends Numeral, B extends Numeral> =
  Native<"rem", A, B> extends infer R extends number ? (A extends number ? R : Exact<"rem", A, B>) : Exact<"rem", A, B>;
/** A ÷ B, only where that is exact. */
export type PartialDiv<A extends Numeral, B extends Numeral> =
  Native<"partialDiv", A, B> extends infer R extends number
    ? A extends number
      ? R
      : Exact<"partialDiv", A, B>
    : Exact<"partialDiv", A, B>;
/** The smaller of A and B. */
export type Min<A extends Numeral, B extends Numeral> =
  Native<"min", A, B> extends infer R extends number ? (A extends number ? R : Exact<"min", A, B>) : Exact<"min", A, B>;
/** The greater of A and B. */
export type Max<A extends Numeral, B extends Numeral> =
  Native<"max", A, B> extends infer R extends number ? (A extends number ? R : Exact<"max", A, B>) : Exact<"max", A, B>;
/** −A. */
export type Neg<A extends Numeral> = A extends unknown ? Exact<"neg", A, 0> : never;
/** A without its sign. */
export type Abs<A extends Numeral> = A extends unknown ? Exact<"abs", A, 0> : never;
/** A to the power of B. A negative exponent is defined only for the bases 1 and −1. */
export type Pow<A extends Numeral, B extends Numeral> =
  Native<"pow", A, B> extends infer R extends number ? (A extends number ? R : Exact<"pow", A, B>) : Exact<"pow", A, B>;
/** The greatest common divisor; never negative. */
export type Gcd<A extends Numeral, B extends Numeral> =
  Native<"gcd", A, B> extends infer R extends number ? (A extends number ? R : Exact<"gcd", A, B>) : Exact<"gcd", A, B>;
/** The square root, rounded down. */
export type Sqrt<A extends Numeral> = A extends unknown ? Exact<"sqrt", A, 0> : never;
/** The base-2 logarithm, rounded down. */
export type Log2<A extends Numeral> = A extends unknown ? Exact<"log2", A, 0> : never;
/** The number of bits in A; 0 for 0. */
export type Len<A extends Numeral> = A extends unknown ? Exact<"len", A, 0> : never;
/** A & B, at full width, for non-negative operands. */
export type BitAnd<A extends Numeral, B extends Numeral> =
  Native<"bitAnd", A, B> extends infer R extends number
    ? A extends number
      ? R
      : Exact<"bitAnd", A, B>
    : Exact<"bitAnd", A, B>;
/** A | B, at full width, for non-negative operands. */
export type BitOr<A extends Numeral, B extends Numeral> =
  Native<"bitOr", A, B> extends infer R extends number
    ? A extends number
      ? R
      : Exact<"bitOr", A, B>
    : Exact<"bitOr", A, B>;
/** A ^ B, at full width, for non-negative operands. */
export type BitXor<A extends Numeral, B extends Numeral> =
  Native<"bitXor", A, B> extends infer R extends number
    ? A extends number
      ? R
      : Exact<"bitXor", A, B>
    : Exact<"bitXor", A, B>;
/** A << B, at full width, for non-negative operands. */
export type Shl<A extends Numeral, B extends Numeral> =
  Native<"shl", A, B> extends infer R extends number ? (A extends number ? R : Exact<"shl", A, B>) : Exact<"shl", A, B>;
/** A >> B, at full width, for non-negative operands. */
export type Shr<A extends Numeral, B extends Numeral> =
  Native<"shr", A, B> extends infer R extends number ? (A extends number ? R : Exact<"shr", A, B>) : Exact<"shr", A, B>;

export type Less = -1;
export type Equal = 0;
export type Greater = 1;

/** `Less`, `Equal` or `Greater`, as A is to B. */
export type Cmp<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"cmp", A, B, -1 | 0 | 1>
  : never;
export type IsLess<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isLess", A, B, boolean>
  : never;
export type IsLessOrEqual<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isLessOrEqual", A, B, boolean>
  : never;
export type IsEqual<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isEqual", A, B, boolean>
  : never;
export type IsNotEqual<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isNotEqual", A, B, boolean>
  : never;
export type IsGreater<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isGreater", A, B, boolean>
  : never;
export type IsGreaterOrEqual<A extends Numeral, B extends Numeral> = A | B extends unknown
  ? Verdict<"isGreaterOrEqual", A, B, boolean>
  : never;

/** The sum of a tuple of numerals; 0 for the empty one. */
export type FoldAdd<Numerals extends readonly Numeral[]> = Numerals extends unknown ? Fold<"add", 0, Numerals> : never;
/** The product of a tuple of numerals; 1 for the empty one. */
export type FoldMul<Numerals extends readonly Numeral[]> = Numerals extends unknown ? Fold<"mul", 1, Numerals> : never;
