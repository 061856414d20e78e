// The way into and out of pure-type arithmetic: literals become signs and magnitudes, and results become literals.

import type { NoResult, Numeral, Reasons } from "../numeral.js";
import type { Digit } from "./machines.js";
import type { IsOversized, IsSafe, Reverse } from "./magnitudes.js";
import type { Judgement, Operate } from "./operations.js";
import type { Quick } from "./quick.js";

type Magnitude<Text> = Text extends "0" ? "" : Reverse<Text>;

type Bounded<N, Sign, Text> = N extends number
  ? IsSafe<Magnitude<Text>> extends true
    ? [Sign, Magnitude<Text>]
    : Reasons["unsafeOperand"]
  : IsOversized<Text> extends true
    ? Reasons["tooManyDigits"]
    : [Sign, Magnitude<Text>];

type ParseDigits<N, Sign, Text> = `${bigint}` extends Text
  ? null
  : Text extends `${bigint}`
    ? Bounded<N, Sign, Text>
    : Text extends `${string}e+${string}` | "Infinity"
      ? Reasons["unsafeOperand"]
      : Text extends `${string}.${string}` | `${string}e-${string}`
        ? Reasons["fraction"]
        : null;

/** `[sign, magnitude]`, a reason, or `null` for an operand whose value is unknown. */
type Parse<N extends Numeral> =
  N extends NoResult<infer Reason>
    ? Reason
    : `${N}` extends `-${infer Text}`
      ? ParseDigits<N, "-", Text>
      : ParseDigits<N, "", `${N}`>;

type Decimal<Sign extends string, M> = M extends "" ? "0" : `${Sign}${Reverse<M>}`;

/** `M` is a union where the result is a range. */
type Print<Like, Sign extends string, M> = M extends unknown
  ? Like extends number
    ? IsSafe<M> extends true
      ? Decimal<Sign, M> extends `${infer N extends number}`
        ? N
        : never
      : Reasons["unsafeResult"]
    : IsOversized<M> extends true
      ? Reasons["tooManyDigits"]
      : Decimal<Sign, M> extends `${infer N extends bigint}`
        ? N
        : never
  : never;

type Finish<Like, Result> = Result extends [infer Sign extends string, infer M] ? Print<Like, Sign, M> : Result;

/** What an operation gives when the value of an operand is unknown. */
export type Unknown<Operation, Like> = Operation extends "Cmp"
  ? -1 | 0 | 1
  : Operation extends Judgement
    ? boolean
    : Like extends number
      ? number
      : bigint;

type Apply<Operation, Like, First, Second> = First extends string
  ? First
  : Second extends string
    ? Second
    : First extends [infer SignA, infer A]
      ? Second extends [infer SignB, infer B]
        ? Finish<Like, Operate<Operation, SignA, A, SignB, B>>
        : Unknown<Operation, Like>
      : Unknown<Operation, Like>;

type OrNumber<N> = unknown extends N ? number : N;

type OnePair<Operation, A extends Numeral, B extends Numeral> =
  Quick<Operation, A, B> extends infer Result extends number ? Result : Apply<Operation, A, Parse<A>, Parse<B>>;

/** A fault of the first operand stands even where there is no second. */
type EachPair<Operation, A extends Numeral, B extends Numeral> = A extends unknown
  ? [B] extends [never]
    ? Extract<Parse<A>, string>
    : B extends unknown
      ? OnePair<Operation, A, B>
      : never
  : never;

type Padding<N, Whole = N> = N extends unknown ? ([Whole] extends [N] ? "0" : Digit) : never;

/** The checker refuses a template of 100,000 strings with an error. Padded tenfold, that stops unions at 10,000 pairs. */
type Pairs<A extends Numeral, B extends Numeral> = `${A} ${B}${Padding<A> | Padding<B>}`;

export type Pure<Operation, A extends Numeral, B extends Numeral> =
  Quick<Operation, A, B> extends infer Result extends number
    ? Result
    : unknown extends Pairs<A, B>
      ? never
      : EachPair<Operation, OrNumber<A>, OrNumber<B>>;
