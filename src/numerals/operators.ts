/*! secretally */

// Each operator is a conditional type of its own. Only then does an unresolved one keep its name, in hovers and in
// emitted declarations. With its operands after `extends`, it is related only to itself on the same operands; and
// `Op` stays unknown until they are, which hides the arithmetic.

import type { Exact, Fold, Unary, Verdict } from "./evaluate.js";
import type { Numeral } from "./numeral.js";

/** A + B. */
export type Add<A extends Numeral, B extends Numeral> = [A, B, "Add"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A − B. */
export type Sub<A extends Numeral, B extends Numeral> = [A, B, "Sub"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A × B. */
export type Mul<A extends Numeral, B extends Numeral> = [A, B, "Mul"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A ÷ B, truncated toward zero. */
export type Div<A extends Numeral, B extends Numeral> = [A, B, "Div"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The remainder of A ÷ B, with the sign of A. */
export type Rem<A extends Numeral, B extends Numeral> = [A, B, "Rem"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A ÷ B, rounded down. */
export type DivFloor<A extends Numeral, B extends Numeral> = [A, B, "DivFloor"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A ÷ B, rounded up. */
export type DivCeil<A extends Numeral, B extends Numeral> = [A, B, "DivCeil"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The remainder of `DivFloor`, with the sign of B. */
export type Mod<A extends Numeral, B extends Numeral> = [A, B, "Mod"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A ÷ B, only where that is exact. */
export type PartialDiv<A extends Numeral, B extends Numeral> = [A, B, "PartialDiv"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The smaller of A and B. */
export type Min<A extends Numeral, B extends Numeral> = [A, B, "Min"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The greater of A and B. */
export type Max<A extends Numeral, B extends Numeral> = [A, B, "Max"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** −A. */
export type Neg<A extends Numeral> = [A, 0, "Neg"] extends [A, 0, infer Op] ? Unary<Op, A> : never;
/** A without its sign. */
export type Abs<A extends Numeral> = [A, 0, "Abs"] extends [A, 0, infer Op] ? Unary<Op, A> : never;
/** A to the power of B. A negative exponent is defined only for the bases 1 and −1. */
export type Pow<A extends Numeral, B extends Numeral> = [A, B, "Pow"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The greatest common divisor; never negative. */
export type Gcd<A extends Numeral, B extends Numeral> = [A, B, "Gcd"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The square root, rounded down. */
export type Sqrt<A extends Numeral> = [A, 0, "Sqrt"] extends [A, 0, infer Op] ? Unary<Op, A> : never;
/** The base-2 logarithm, rounded down. */
export type Log2<A extends Numeral> = [A, 0, "Log2"] extends [A, 0, infer Op] ? Unary<Op, A> : never;
/** The number of bits in A; 0 for 0. */
export type Len<A extends Numeral> = [A, 0, "Len"] extends [A, 0, infer Op] ? Unary<Op, A> : never;
/** A & B, at full width, for non-negative operands. */
export type BitAnd<A extends Numeral, B extends Numeral> = [A, B, "BitAnd"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A | B, at full width, for non-negative operands. */
export type BitOr<A extends Numeral, B extends Numeral> = [A, B, "BitOr"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A ^ B, at full width, for non-negative operands. */
export type BitXor<A extends Numeral, B extends Numeral> = [A, B, "BitXor"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A << B, at full width, for non-negative operands. */
export type Shl<A extends Numeral, B extends Numeral> = [A, B, "Shl"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** A >> B, at full width, for non-negative operands. */
export type Shr<A extends Numeral, B extends Numeral> = [A, B, "Shr"] extends [A, B, infer Op]
  ? Exact<Op, A, B>
  : never;
/** The union From … To − 1, of at most 10,000 members; `never` if it is empty. */
export type Range<From extends Numeral, To extends Numeral> = [From, To, "Range"] extends [From, To, infer Op]
  ? Exact<Op, From, To>
  : never;

export type Less = -1;
export type Equal = 0;
export type Greater = 1;

/** `Less`, `Equal` or `Greater`, as A is to B. */
export type Cmp<A extends Numeral, B extends Numeral> = [A, B, "Cmp"] extends [A, B, infer Op]
  ? Verdict<Op, A, B, -1 | 0 | 1>
  : never;
/** A < B. */
export type IsLess<A extends Numeral, B extends Numeral> = [A, B, "IsLess"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A ≤ B. */
export type IsLessOrEqual<A extends Numeral, B extends Numeral> = [A, B, "IsLessOrEqual"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A = B. */
export type IsEqual<A extends Numeral, B extends Numeral> = [A, B, "IsEqual"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A ≠ B. */
export type IsNotEqual<A extends Numeral, B extends Numeral> = [A, B, "IsNotEqual"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A > B. */
export type IsGreater<A extends Numeral, B extends Numeral> = [A, B, "IsGreater"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A ≥ B. */
export type IsGreaterOrEqual<A extends Numeral, B extends Numeral> = [A, B, "IsGreaterOrEqual"] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;
/** A ≥ 0. */
export type IsUnsigned<A extends Numeral> = [A, 0, "IsUnsigned"] extends [A, 0, infer Op] ? Verdict<Op, A, 0> : never;
/** A ≠ 0. */
export type IsNonZero<A extends Numeral> = [A, 0, "IsNonZero"] extends [A, 0, infer Op] ? Verdict<Op, A, 0> : never;
/** Whether A is 1, 2, 4, 8 and so on. */
export type IsPowerOfTwo<A extends Numeral> = [A, 0, "IsPowerOfTwo"] extends [A, 0, infer Op]
  ? Verdict<Op, A, 0>
  : never;

/** The sum of a tuple of numerals; 0 for the empty one. */
export type FoldAdd<Numerals extends readonly Numeral[]> = [Numerals, Numerals[number], "Add"] extends [
  Numerals,
  Numerals[number],
  infer Op,
]
  ? Fold<Op, 0, Numerals>
  : never;
/** The product of a tuple of numerals; 1 for the empty one. */
export type FoldMul<Numerals extends readonly Numeral[]> = [Numerals, Numerals[number], "Mul"] extends [
  Numerals,
  Numerals[number],
  infer Op,
]
  ? Fold<Op, 1, Numerals>
  : never;
