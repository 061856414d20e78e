import type { Append, Minus, MinusTimes, Plus, PlusTimes, Reverse } from "./magnitudes.js";

type Exhaust<Rest, Divisor, Count> =
  Minus<Rest, Divisor> extends infer Less extends string ? Exhaust<Less, Divisor, Plus<Count, "1">> : [Count, Rest];

/** One digit of the quotient, and what remains. Taking five at once halves the subtractions. */
type QuotientDigit<Rest, Divisor> =
  MinusTimes<Rest, Divisor, "5"> extends infer Less extends string
    ? Exhaust<Less, Divisor, "5">
    : Exhaust<Rest, Divisor, "0">;

type LongDivision<Digits, Divisor, Rest, Quotient = ""> = Digits extends `${infer Next}${infer Later}`
  ? QuotientDigit<Append<Rest, Next>, Divisor> extends [infer D extends string, infer Remainder]
    ? LongDivision<Later, Divisor, Remainder, Append<Quotient, D>>
    : never
  : [Quotient, Rest];

/** Brings down, without dividing, as many digits as cannot reach the divisor. */
type BringDown<Digits, Divisor, Skip, Rest = ""> = Skip extends `${infer _Lowest}${infer Fewer}`
  ? Fewer extends ""
    ? LongDivision<Digits, Divisor, Rest>
    : Digits extends `${infer Next}${infer Later}`
      ? BringDown<Later, Divisor, Fewer, Append<Rest, Next>>
      : ["", Rest]
  : never;

/** `[quotient, remainder]`, for a divisor other than zero. */
export type Divide<A, B> =
  BringDown<Reverse<A>, B, B> extends [infer Quotient, infer Remainder] ? [Quotient, Remainder] : never;

/** `[half, lowest bit]`: five times M is ten times its half. */
export type Halve<M> =
  PlusTimes<"", M, "5"> extends `${infer Lowest}${infer Half}` ? [Half, Lowest extends "0" ? "0" : "1"] : ["", "0"];

export type CommonDivisor<A, B> = B extends "" ? A : CommonDivisor<B, Divide<A, B>[1]>;

type PowerOfTenAboveRoot<M, Out extends string = "01"> = M extends `${infer _0}${infer _1}${infer Higher}`
  ? PowerOfTenAboveRoot<Higher, `0${Out}`>
  : Out;

/** Newton's method: the guesses fall until they reach the root. */
type Refine<M, Guess> = Halve<Plus<Guess, Divide<M, Guess>[0]>>[0] extends infer Next
  ? Minus<Next, Guess> extends false
    ? Refine<M, Next>
    : Guess
  : never;

export type Root<M> = M extends "" ? "" : Refine<M, PowerOfTenAboveRoot<M>>;
