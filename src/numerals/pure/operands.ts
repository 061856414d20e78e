// The way into and out of pure-type arithmetic: literals become signs and magnitudes, and results become literals.

import type { NoResult, Numeral, Reasons } from "../numeral.js";
import type { Digit } from "./digits.js";
import type { IsOversized, IsSafe, Reverse } from "./magnitudes.js";
import type { Comparisons, Operate, Order } from "./operations.js";

type IsAny<T> = 0 extends 1 & T ? true : false;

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

type Print<Like, Result> = Result extends [infer Sign extends string, infer M]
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
  : Result;

type Unknown<Operation, Like> = Operation extends keyof Comparisons
  ? boolean
  : Operation extends "cmp"
    ? -1 | 0 | 1
    : Like extends number
      ? number
      : bigint;

type Known<Operation, Like, SignA, A, SignB, B> = Operation extends keyof Comparisons
  ? Order<SignA, A, SignB, B> extends Comparisons[Operation]
    ? true
    : false
  : Operation extends "cmp"
    ? Order<SignA, A, SignB, B>
    : Print<Like, Operate<Operation, SignA, A, SignB, B>>;

type Apply<Operation, Like, First, Second> = First extends string
  ? First
  : Second extends string
    ? Second
    : [First, Second] extends [[infer SignA, infer A], [infer SignB, infer B]]
      ? Known<Operation, Like, SignA, A, SignB, B>
      : Unknown<Operation, Like>;

type EachPair<Operation, A extends Numeral, B extends Numeral> = A extends unknown
  ? Apply<Operation, A, Parse<A>, Parse<B>>
  : never;

type Padding<N, Whole = N> = N extends unknown ? ([Whole] extends [N] ? "0" : Digit) : never;

/** The checker refuses a template of 100,000 strings with an error. Padded tenfold, that stops unions at 10,000 pairs. */
type Pairs<A extends Numeral, B extends Numeral> = `${A} ${B}${Padding<A> | Padding<B>}`;

type OrNumber<N> = IsAny<N> extends true ? number : N;

export type Pure<Operation, A extends Numeral, B extends Numeral> =
  unknown extends Pairs<A, B> ? never : EachPair<Operation, OrNumber<A>, OrNumber<B>>;
