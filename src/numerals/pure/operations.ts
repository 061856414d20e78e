// Signed operations. Each takes the signs and magnitudes of its operands, and gives `[sign, magnitude]` or a reason.

import type { Reasons } from "../numeral.js";
import type { BitLength, Bitwise, Grow, ShiftDown } from "./bits.js";
import type { CommonDivisor, Divide, Halve, Root } from "./division.js";
import type { Minus, Plus, Times } from "./magnitudes.js";

type Flip<Sign> = Sign extends "-" ? "" : "-";
type SignOfProduct<SignA, SignB> = SignA extends SignB ? "" : "-";

type SignedSum<SignA, A, SignB, B> = SignA extends SignB
  ? [SignA, Plus<A, B>]
  : Minus<A, B> extends infer Difference extends string
    ? [SignA, Difference]
    : [SignB, Minus<B, A>];

export type Order<SignA, A, SignB, B> =
  SignedSum<SignA, A, Flip<SignB>, B> extends [infer Sign, infer Difference]
    ? Difference extends ""
      ? 0
      : Sign extends "-"
        ? -1
        : 1
    : never;

type Quotient<Operation, SignA, SignB, Parts extends [unknown, unknown]> = Operation extends "rem"
  ? [SignA, Parts[1]]
  : [Operation, Parts[1]] extends ["div", unknown] | [unknown, ""]
    ? [SignOfProduct<SignA, SignB>, Parts[0]]
    : Reasons["inexact"];

type SignOfPower<Sign, Exponent> = Halve<Exponent>[1] extends "1" ? Sign : "";

type Power<SignA, A, SignB, B> = A extends "1"
  ? [SignOfPower<SignA, B>, "1"]
  : SignB extends "-"
    ? Reasons["negativeExponent"]
    : [SignOfPower<SignA, B>, Grow<"1", A, B>];

/** Properties resolve on demand, so only the operation asked for is computed. */
interface Unsigned<A, B> {
  sqrt: ["", Root<A>];
  log2: A extends "" ? Reasons["logarithmOfZero"] : ["", BitLength<Halve<A>[0]>];
  len: ["", BitLength<A>];
  bitAnd: ["", Bitwise<A, B, "11">];
  bitOr: ["", Bitwise<A, B, "01" | "10" | "11">];
  bitXor: ["", Bitwise<A, B, "01" | "10">];
  shl: ["", Grow<A, "2", B>];
  shr: ["", ShiftDown<A, B>];
}

interface Signed<SignA, A, SignB, B> {
  min: Order<SignA, A, SignB, B> extends 1 ? [SignB, B] : [SignA, A];
  max: Order<SignA, A, SignB, B> extends 1 ? [SignA, A] : [SignB, B];
  neg: [Flip<SignA>, A];
  abs: ["", A];
  pow: Power<SignA, A, SignB, B>;
  gcd: ["", CommonDivisor<A, B>];
}

export type Operate<Operation, SignA, A, SignB, B> = Operation extends "add"
  ? SignedSum<SignA, A, SignB, B>
  : Operation extends "sub"
    ? SignedSum<SignA, A, Flip<SignB>, B>
    : Operation extends "mul"
      ? [SignOfProduct<SignA, SignB>, Times<A, B>]
      : Operation extends "div" | "rem" | "partialDiv"
        ? B extends ""
          ? Reasons["divisionByZero"]
          : Quotient<Operation, SignA, SignB, Divide<A, B>>
        : Operation extends keyof Signed<"", "", "", "">
          ? Signed<SignA, A, SignB, B>[Operation]
          : "-" extends SignA | SignB
            ? Reasons["negativeOperand"]
            : Unsigned<A, B>[Operation & keyof Unsigned<"", "">];

/** For each comparison, the orders that make it true. */
export interface Comparisons {
  isLess: -1;
  isLessOrEqual: -1 | 0;
  isEqual: 0;
  isNotEqual: -1 | 1;
  isGreater: 1;
  isGreaterOrEqual: 0 | 1;
}
