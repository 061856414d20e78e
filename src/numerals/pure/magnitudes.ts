// A magnitude is a string of decimal digits, lowest first, without high zeros: 120 is "021" and zero is "".

import type { Adding, Subtracting } from "./machines.js";
import type { Products } from "./tables.js";

/** Intersected with a table, it lets a generic digit look up an entry. The table's own entries take precedence. */
type Table<Entry> = Record<string, Entry>;

/** The shape of every state of a machine. */
type State = { [digit: string]: Table<State> } & { out: string; carry: string };

export type Reverse<S, Out extends string = ""> = S extends `${infer A}${infer B}${infer C}${infer Rest}`
  ? Reverse<Rest, `${C}${B}${A}${Out}`>
  : S extends `${infer A}${infer Rest}`
    ? `${Rest}${A}${Out}`
    : Out;

type Trim<M> = M extends `${infer Lower}0` ? Trim<Lower> : M;

/** 10·M + D. */
export type Append<M, D extends string> = M extends "" ? (D extends "0" ? "" : D) : `${D}${M & string}`;

/** A + B·D, where `By` has the multiples of D. */
type Sum<
  A,
  B,
  By extends Table<string>,
  S extends State,
  Out extends string = "",
> = B extends `${infer Y}${infer HigherB}`
  ? A extends `${infer X}${infer HigherA}`
    ? Sum<HigherA, HigherB, By, S[X][By[Y]], `${Out}${S[X][By[Y]]["out"]}`>
    : Sum<"", HigherB, By, S["0"][By[Y]], `${Out}${S["0"][By[Y]]["out"]}`>
  : S["carry"] extends "0"
    ? `${Out}${A & string}`
    : Sum<A, "0", By, S, Out>;

/** A − B·D, or `false` where that is negative. */
type Difference<
  A,
  B,
  By extends Table<string>,
  S extends State,
  Out extends string = "",
> = B extends `${infer Y}${infer HigherB}`
  ? A extends `${infer X}${infer HigherA}`
    ? Difference<HigherA, HigherB, By, S[X][By[Y]], `${Out}${S[X][By[Y]]["out"]}`>
    : false
  : S["carry"] extends "0"
    ? Trim<`${Out}${A & string}`>
    : Difference<A, "0", By, S, Out>;

type Factors = Products & Table<Table<string>>;

/** A + B·D, for one digit D other than zero. */
export type PlusTimes<A, B, D extends string> = Sum<A, B, Factors[D], Adding & State>;

/** A − B·D, for one digit D other than zero, or `false` where that is negative. */
export type MinusTimes<A, B, D extends string> = Difference<A, B, Factors[D], Subtracting & State>;

export type Plus<A, B> = PlusTimes<A, B, "1">;

/** A − B, or `false` where B is greater. */
export type Minus<A, B> = MinusTimes<A, B, "1">;

type Rows<A, B, Running = "", Out extends string = ""> = B extends `${infer D}${infer Higher}`
  ? (D extends "0" ? Running : PlusTimes<Running, A, D>) extends `${infer Lowest}${infer Rest}`
    ? Rows<A, Higher, Rest, `${Out}${Lowest}`>
    : Rows<A, Higher, "", `${Out}0`>
  : `${Out}${Running & string}`;

export type Times<A, B> = A extends "" ? "" : Rows<A, B>;

// Each `${number}` that has another behind it matches exactly one digit.
type FiveDigits = `${number}${number}${number}${number}${number}`;
type FifteenDigits = `${FiveDigits}${FiveDigits}${FiveDigits}`;
export type Over15Digits = `${FifteenDigits}${number}${string}`;
type Over50Digits = `${FifteenDigits}${FifteenDigits}${FiveDigits}${Over15Digits}`;

/** Whether M has more than 50 digits. The bound keeps every loop below the checker's own limits. */
export type IsOversized<M> = M extends Over50Digits ? true : false;

/** Whether M is at most 2^53 − 1. */
export type IsSafe<M> = M extends Over15Digits ? (Minus<"1990474529917009", M> extends false ? false : true) : true;
