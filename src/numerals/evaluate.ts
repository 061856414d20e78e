import type { Numeral, Undefined } from "./numeral.js";
import type { Oracle } from "./oracle.js";
import type { Pure } from "./pure/operands.js";

type Suffix<N> = N extends bigint ? `${N}n` : N;

/** Whether B is a `bigint` matters only past 2^53, where this gives no number and `Exact` asks again. */
export type Native<
  Operation extends string,
  A extends Numeral,
  B extends Numeral,
> = Oracle[`${Operation} ${Suffix<A>} ${B}`];

/** An answer is a value, or a string that says why there is none. */
type Answer<
  Operation extends string,
  A extends Numeral,
  B extends Numeral,
> = Oracle[`${Operation} ${Suffix<A>} ${Suffix<B>}`] extends infer Native extends Numeral | boolean | string
  ? Native
  : Pure<Operation, A, B>;

/** While `Reason` is generic the checker takes it for `string`, so an unresolved operator keeps its `Bound`. */
type Failure<Reason extends string, Bound> = Reason extends unknown
  ? string extends Reason
    ? Bound
    : Undefined<Reason>
  : never;

type Settle<Result, Bound> = Result extends Bound
  ? Result
  : Result extends infer Reason extends string
    ? Failure<Reason, Bound>
    : never;

type LikeOperand<A, Result> = A extends number ? Settle<Result, number> : Settle<Result, bigint>;

/** The `infer` keeps the checker from looking into the operands for a bound, which never ends in a recursive type. */
export type Exact<Operation extends string, A extends Numeral, B extends Numeral> =
  Answer<Operation, A, B> extends infer Result ? LikeOperand<A, Result> : never;

/** A `never` operand proves nothing, so it gives every verdict rather than none. */
export type Verdict<Operation extends string, A extends Numeral, B extends Numeral, Verdicts> =
  Answer<Operation, A, B> extends infer Result
    ? [Result] extends [never]
      ? Verdicts
      : Settle<Result, Verdicts>
    : never;

type Step<Operation extends string, Total, Next> = Total extends Numeral
  ? Next extends Numeral
    ? Exact<Operation, Total, Next>
    : never
  : never;

type FourSteps<Operation extends string, Total, A, B, C, D> = Step<
  Operation,
  Step<Operation, Step<Operation, Step<Operation, Total, A>, B>, C>,
  D
>;

/** Takes twelve at a time: the checker stops a loop after 1,000 turns, and a tuple has under 10,000 elements. */
type FoldRest<Operation extends string, Total, Rest> = Rest extends readonly [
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

type FoldFrom<Operation extends string, Identity extends number, First extends Numeral, Rest> = LikeOperand<
  First,
  FoldRest<Operation, Exact<Operation, First, Identity>, Rest> extends infer Total
    ? Total extends Undefined<infer Reason>
      ? Reason
      : Total
    : never
>;

export type Fold<
  Operation extends string,
  Identity extends number,
  Numerals extends readonly Numeral[],
> = Numerals extends readonly []
  ? Identity
  : Numerals extends readonly [infer First extends Numeral, ...infer Rest]
    ? FoldFrom<Operation, Identity, First, Rest>
    : LikeOperand<Numerals[number], Numeral>;
