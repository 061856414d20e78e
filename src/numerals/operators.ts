/*! secretally */

import type { Arithmetic, Fold, Verdict } from "./evaluate.js";
import type { Numeral } from "./numeral.js";

/** A + B. */
export type Add<A extends Numeral, B extends Numeral> = Arithmetic<"add", A, B>;
/** A − B. */
export type Sub<A extends Numeral, B extends Numeral> = Arithmetic<"sub", A, B>;
/** A × B. */
export type Mul<A extends Numeral, B extends Numeral> = Arithmetic<"mul", A, B>;
/** A ÷ B, truncated toward zero. */
export type Div<A extends Numeral, B extends Numeral> = Arithmetic<"div", A, B>;
/** The remainder of A ÷ B, with the sign of A. */
export type Rem<A extends Numeral, B extends Numeral> = Arithmetic<"rem", A, B>;
/** A ÷ B, only where that is exact. */
export type PartialDiv<A extends Numeral, B extends Numeral> = Arithmetic<"partialDiv", A, B>;
/** The smaller of A and B. */
export type Min<A extends Numeral, B extends Numeral> = Arithmetic<"min", A, B>;
/** The greater of A and B. */
export type Max<A extends Numeral, B extends Numeral> = Arithmetic<"max", A, B>;
/** −A. */
export type Neg<A extends Numeral> = Arithmetic<"neg", A, 0>;
/** A without its sign. */
export type Abs<A extends Numeral> = Arithmetic<"abs", A, 0>;
/** A to the power of B. A negative exponent is defined only for the bases 1 and −1. */
export type Pow<A extends Numeral, B extends Numeral> = Arithmetic<"pow", A, B>;
/** The greatest common divisor; never negative. */
export type Gcd<A extends Numeral, B extends Numeral> = Arithmetic<"gcd", A, B>;
/** The square root, rounded down. */
export type Sqrt<A extends Numeral> = Arithmetic<"sqrt", A, 0>;
/** The base-2 logarithm, rounded down. */
export type Log2<A extends Numeral> = Arithmetic<"log2", A, 0>;
/** The number of bits in A; 0 for 0. */
export type Len<A extends Numeral> = Arithmetic<"len", A, 0>;
/** A & B, at full width, for non-negative operands. */
export type BitAnd<A extends Numeral, B extends Numeral> = Arithmetic<"bitAnd", A, B>;
/** A | B, at full width, for non-negative operands. */
export type BitOr<A extends Numeral, B extends Numeral> = Arithmetic<"bitOr", A, B>;
/** A ^ B, at full width, for non-negative operands. */
export type BitXor<A extends Numeral, B extends Numeral> = Arithmetic<"bitXor", A, B>;
/** A << B, at full width, for non-negative operands. */
export type Shl<A extends Numeral, B extends Numeral> = Arithmetic<"shl", A, B>;
/** A >> B, at full width, for non-negative operands. */
export type Shr<A extends Numeral, B extends Numeral> = Arithmetic<"shr", A, B>;

export type Less = -1;
export type Equal = 0;
export type Greater = 1;

/** `Less`, `Equal` or `Greater`, as A is to B. */
export type Cmp<A extends Numeral, B extends Numeral> = Verdict<"cmp", A, B, -1 | 0 | 1>;
export type IsLess<A extends Numeral, B extends Numeral> = Verdict<"isLess", A, B, boolean>;
export type IsLessOrEqual<A extends Numeral, B extends Numeral> = Verdict<"isLessOrEqual", A, B, boolean>;
export type IsEqual<A extends Numeral, B extends Numeral> = Verdict<"isEqual", A, B, boolean>;
export type IsNotEqual<A extends Numeral, B extends Numeral> = Verdict<"isNotEqual", A, B, boolean>;
export type IsGreater<A extends Numeral, B extends Numeral> = Verdict<"isGreater", A, B, boolean>;
export type IsGreaterOrEqual<A extends Numeral, B extends Numeral> = Verdict<"isGreaterOrEqual", A, B, boolean>;

/** The sum of a tuple of numerals; 0 for the empty one. */
export type FoldAdd<Numerals extends readonly Numeral[]> = Fold<"add", 0, Numerals>;
/** The product of a tuple of numerals; 1 for the empty one. */
export type FoldMul<Numerals extends readonly Numeral[]> = Fold<"mul", 1, Numerals>;
