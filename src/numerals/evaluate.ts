// While an operand is generic, the checker reads these types with `unknown` for the operation. So it finds only a
// bound, and never looks into the arithmetic, which has no end on generic operands.

import type { Numeral, Undefined } from "./numeral.js";
import type { Oracle } from "./oracle.js";
import type { Pure, Unknown } from "./pure/operands.js";

type Suffix<N> = N extends bigint ? `${N}n` : N;

/** An answer is a value, or a string that says why there is none. */
type Answer<Operation, A extends Numeral, B extends Numeral> = Oracle["plugin"] extends undefined
  ? Pure<Operation, A, B>
  : Oracle[`${Operation & string} ${Suffix<A>} ${Suffix<B>}`] extends infer Native extends Numeral | boolean | string
    ? Native
    : Pure<Operation, A, B>;

type Settle<Result, Operation, Like> = Result extends string
  ? string extends Result
    ? Unknown<Operation, Like>
    : Undefined<Result>
  : Result;

/** `bigint`, but `A` for as long as that is generic. */
type AsBigint<A> = [A, true] extends [A, infer IsKnown] ? (IsKnown extends true ? bigint : A) : never;

/**
 * `number` or `bigint`, as A is. The checker first tries both branches together, which shows a `number` to be one
 * without instantiating A's constraint: a recursive A would not survive that.
 */
type Kind<A> = A extends number ? number : AsBigint<A>;

/** `NoInfer` has the checker find the kind of nested operators in one step. After ten it would accept anything. */
type Bound<A> = Kind<NoInfer<A>>;

/** The tuples keep variance out of the arithmetic, as the checker stops where they differ, and `NoInfer` inference. */
export type Exact<Operation, A extends Numeral, B extends Numeral> = unknown extends Operation
  ? Bound<A>
  : [Operation, A, B, NoInfer<Answer<Operation, A, B>>] extends [Operation, A, B, infer Result]
    ? Settle<Result, Operation, A>
    : never;

/** One member at a time, so that the bound on pairs does not apply. */
export type Unary<Operation, A extends Numeral> = Operation extends string
  ? A extends unknown
    ? Exact<Operation, A, 0>
    : never
  : Bound<A>;

/** A `never` operand proves nothing, so it gives every verdict rather than none. */
type OrEvery<Result, Every> = [Result] extends [never] ? Every : Result;

export type UnaryTest = "IsUnsigned" | "IsNonZero" | "IsPowerOfTwo";

export type Verdict<Operation, A extends Numeral, B extends Numeral, Every = boolean> = Operation extends string
  ? OrEvery<Operation extends UnaryTest ? Unary<Operation, A> : Exact<Operation, A, B>, Every>
  : Every;

type Step<Operation, Total, Next> = Total extends Numeral
  ? Next extends Numeral
    ? Exact<Operation, Total, Next>
    : never
  : never;

type FourSteps<Operation, Total, A, B, C, D> = Step<
  Operation,
  Step<Operation, Step<Operation, Step<Operation, Total, A>, B>, C>,
  D
>;

/** Takes twelve at a time: the checker stops a loop after 1,000 turns, and a tuple has under 10,000 elements. */
type FoldRest<Operation, Total, Rest> = Rest extends readonly [
  infer A,
  infer B,
  infer C,
  infer D,
  infer E,
  infer F,
  infer G,
  infer H,
  infer I,
  infer J,
  infer K,
  infer L,
  ...infer Later,
]
  ? FoldRest<
      Operation,
      FourSteps<Operation, FourSteps<Operation, FourSteps<Operation, Total, A, B, C, D>, E, F, G, H>, I, J, K, L>,
      Later
    >
  : Rest extends readonly [infer Next, ...infer Later]
    ? FoldRest<Operation, Step<Operation, Total, Next>, Later>
    : Rest extends readonly []
      ? Total
      : Step<Operation, Total, number>;

type FoldEach<Operation, Identity extends number, Numerals extends readonly Numeral[]> = Numerals extends readonly []
  ? Identity
  : Numerals extends readonly [infer First extends Numeral, ...infer Rest]
    ? FoldRest<Operation, Exact<Operation, First, Identity>, Rest>
    : Kind<Numerals[number]>;

type AsAnswer<Total> = Total extends Undefined<infer Reason> ? Reason : Total;

export type Fold<Operation, Identity extends number, Numerals extends readonly Numeral[]> = Operation extends string
  ? [Operation, Identity, Numerals, NoInfer<AsAnswer<FoldEach<Operation, Identity, Numerals>>>] extends [
      Operation,
      Identity,
      Numerals,
      infer Result,
    ]
    ? Settle<Result, Operation, Numerals[0]>
    : never
  : Bound<Numerals[0] & Numeral>;
