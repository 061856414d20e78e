// Signed operations. Each takes the signs and magnitudes of its operands, and gives `[sign, magnitude]` or a reason.

import type { Reasons } from "../numeral.js";
import type { BitLength, Bitwise, Grow, IsOneBit, ShiftDown } from "./bits.js";
import type { CommonDivisor, Divide, Halve, Root } from "./division.js";
import type { Minus, Plus, Times } from "./magnitudes.js";
import type { SignedRange } from "./ranges.js";

type Flip<Sign> = Sign extends "-" ? "" : "-";
type SignOfProduct<SignA, SignB> = SignA extends SignB ? "" : "-";

type SignedSum<SignA, A, SignB, B> = SignA extends SignB
  ? [SignA, Plus<A, B>]
  : Minus<A, B> extends infer Difference extends string
    ? [SignA, Difference]
    : [SignB, Minus<B, A>];

type Order<SignA, A, SignB, B> =
  SignedSum<SignA, A, Flip<SignB>, B> extends [infer Sign, infer Difference]
    ? Difference extends ""
      ? 0
      : Sign extends "-"
        ? -1
        : 1
    : never;

/** The divisions that differ from `Div` and `Rem` where something remains. `Sign` is the quotient's. */
interface Inexact<Sign, Quotient, Remainder, SignB, B> {
  PartialDiv: Reasons["inexact"];
  DivFloor: [Sign, Sign extends "-" ? Plus<Quotient, "1"> : Quotient];
  DivCeil: [Sign, Sign extends "-" ? Quotient : Plus<Quotient, "1">];
  Mod: [SignB, Sign extends "-" ? Minus<B, Remainder> : Remainder];
}

type Division = "Div" | "Rem" | keyof Inexact<"", "", "", "", "">;

type Divided<Operation, SignA, SignB, B, Parts extends [unknown, unknown]> = Operation extends "Rem"
  ? [SignA, Parts[1]]
  : Operation extends "Div"
    ? [SignOfProduct<SignA, SignB>, Parts[0]]
    : Parts[1] extends ""
      ? [SignOfProduct<SignA, SignB>, Operation extends "Mod" ? "" : Parts[0]]
      : Inexact<SignOfProduct<SignA, SignB>, Parts[0], Parts[1], SignB, B>[Exclude<
          Operation & Division,
          "Div" | "Rem"
        >];

type SignOfPower<Sign, Exponent> = Halve<Exponent>[1] extends "1" ? Sign : "";

type Power<SignA, A, SignB, B> = A extends "1"
  ? [SignOfPower<SignA, B>, "1"]
  : SignB extends "-"
    ? Reasons["negativeExponent"]
    : [SignOfPower<SignA, B>, Grow<"1", A, B>];

/** Properties resolve on demand, so only the operation asked for is computed. */
interface Unsigned<A, B> {
  Sqrt: ["", Root<A>];
  Log2: A extends "" ? Reasons["logarithmOfZero"] : ["", BitLength<Halve<A>[0]>];
  Len: ["", BitLength<A>];
  BitAnd: ["", Bitwise<A, B, "11">];
  BitOr: ["", Bitwise<A, B, "01" | "10" | "11">];
  BitXor: ["", Bitwise<A, B, "01" | "10">];
  Shl: ["", Grow<A, "2", B>];
  Shr: ["", ShiftDown<A, B>];
}

interface Signed<SignA, A, SignB, B> {
  Min: Order<SignA, A, SignB, B> extends 1 ? [SignB, B] : [SignA, A];
  Max: Order<SignA, A, SignB, B> extends 1 ? [SignA, A] : [SignB, B];
  Neg: [Flip<SignA>, A];
  Abs: ["", A];
  Pow: Power<SignA, A, SignB, B>;
  Gcd: ["", CommonDivisor<A, B>];
  Range: SignedRange<SignA, A, SignB, B, SignedSum<SignB, B, Flip<SignA>, A>>;
}

type Is<Actual, Wanted> = Actual extends Wanted ? true : false;

/** These give their answer as it is. */
export interface Verdicts<SignA, A, SignB, B> {
  Cmp: Order<SignA, A, SignB, B>;
  IsLess: Is<Order<SignA, A, SignB, B>, -1>;
  IsLessOrEqual: Is<Order<SignA, A, SignB, B>, -1 | 0>;
  IsEqual: Is<Order<SignA, A, SignB, B>, 0>;
  IsNotEqual: Is<Order<SignA, A, SignB, B>, -1 | 1>;
  IsGreater: Is<Order<SignA, A, SignB, B>, 1>;
  IsGreaterOrEqual: Is<Order<SignA, A, SignB, B>, 0 | 1>;
  IsUnsigned: Is<SignA, "">;
  IsNonZero: A extends "" ? false : true;
  IsPowerOfTwo: SignA extends "" ? IsOneBit<A> : false;
}

export type Judgement = keyof Verdicts<"", "", "", "">;

/** The commonest come first, as looking into one of the tables above costs as much as a sum. */
export type Operate<Operation, SignA, A, SignB, B> = Operation extends "Add"
  ? SignedSum<SignA, A, SignB, B>
  : Operation extends "Mul"
    ? [SignOfProduct<SignA, SignB>, Times<A, B>]
    : Operation extends Division
      ? B extends ""
        ? Reasons["divisionByZero"]
        : Divided<Operation, SignA, SignB, B, Divide<A, B>>
      : Operation extends "Sub"
        ? SignedSum<SignA, A, Flip<SignB>, B>
        : Operation extends Judgement
          ? Verdicts<SignA, A, SignB, B>[Operation]
          : Operation extends keyof Signed<"", "", "", "">
            ? Signed<SignA, A, SignB, B>[Operation]
            : "-" extends SignA | SignB
              ? Reasons["negativeOperand"]
              : Unsigned<A, B>[Operation & keyof Unsigned<"", "">];
