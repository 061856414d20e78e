// A magnitude is a string of decimal digits, lowest first, without high zeros: 120 is "021" and zero is "".

import type { DifferenceBorrow, DifferenceDigit, ProductCarry, ProductDigit, SumCarry, SumDigit } from "./digits.js";

export type Reverse<S, Out extends string = ""> = S extends `${infer A}${infer B}${infer C}${infer Rest}`
  ? Reverse<Rest, `${C}${B}${A}${Out}`>
  : S extends `${infer A}${infer Rest}`
    ? `${Rest}${A}${Out}`
    : Out;

type Trim<M> = M extends `${infer Lower}0` ? Trim<Lower> : M;

/** 10·M + D. */
export type Append<M, D extends string> = M extends "" ? (D extends "0" ? "" : D) : `${D}${M & string}`;

export type Plus<A, B, Carry = "0", Out extends string = ""> = A extends `${infer X}${infer HigherA}`
  ? B extends `${infer Y}${infer HigherB}`
    ? Plus<HigherA, HigherB, SumCarry<X, Y, Carry>, `${Out}${SumDigit<X, Y, Carry>}`>
    : Carry extends "0"
      ? `${Out}${A}`
      : Plus<A, "1", "0", Out>
  : B extends ""
    ? Carry extends "0"
      ? Out
      : `${Out}1`
    : Plus<B, "", Carry, Out>;

/** A − B, or `false` where B is greater. */
export type Minus<A, B, Borrow = "0", Out extends string = ""> = A extends `${infer X}${infer HigherA}`
  ? B extends `${infer Y}${infer HigherB}`
    ? Minus<HigherA, HigherB, DifferenceBorrow<X, Y, Borrow>, `${Out}${DifferenceDigit<X, Y, Borrow>}`>
    : Borrow extends "0"
      ? `${Out}${A}`
      : Minus<A, "1", "0", Out>
  : B | Borrow extends "" | "0"
    ? Trim<Out>
    : false;

/** M times one digit other than zero. */
export type Scale<M, D, Carry extends string = "0", Out extends string = ""> = M extends `${infer X}${infer Higher}`
  ? Scale<Higher, D, ProductCarry<X, D, Carry>, `${Out}${ProductDigit<X, D, Carry>}`>
  : Carry extends "0"
    ? Out
    : `${Out}${Carry}`;

type Rows<A, B, Running = "", Out extends string = ""> = B extends `${infer D}${infer Higher}`
  ? (D extends "0" ? Running : Plus<Scale<A, D>, Running>) extends `${infer Lowest}${infer Rest}`
    ? Rows<A, Higher, Rest, `${Out}${Lowest}`>
    : Rows<A, Higher, "", `${Out}0`>
  : `${Out}${Running & string}`;

export type Times<A, B> = A extends "" ? "" : Rows<A, B>;

// Each `${number}` that has another behind it matches exactly one digit.
type FiveDigits = `${number}${number}${number}${number}${number}`;
type FifteenDigits = `${FiveDigits}${FiveDigits}${FiveDigits}`;
type Over15Digits = `${FifteenDigits}${number}${string}`;
type Over50Digits = `${FifteenDigits}${FifteenDigits}${FiveDigits}${Over15Digits}`;

/** Whether M has more than 50 digits. The bound keeps every loop below the checker's own limits. */
export type IsOversized<M> = M extends Over50Digits ? true : false;

/** Whether M is at most 2^53 − 1. */
export type IsSafe<M> = M extends Over15Digits ? (Minus<"1990474529917009", M> extends false ? false : true) : true;
