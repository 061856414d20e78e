import type { Numeral, Undefined } from "./numeral.js";
import type { Oracle } from "./oracle.js";
import type { Pure } from "./pure/operands.js";

type Suffix<N> = N extends bigint ? `${N}n` : N;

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

export type Arithmetic<Operation extends string, A extends Numeral, B extends Numeral> = LikeOperand<
  A,
  Answer<Operation, A, B>
>;

/** A `never` operand proves nothing, so it gives every verdict rather than none. */
export type Verdict<Operation extends string, A extends Numeral, B extends Numeral, Verdicts> =
  Answer<Operation, A, B> extends infer Result
    ? [Result] extends [never]
      ? Verdicts
      : Settle<Result, Verdicts>
    : never;

type Step<Operation extends string, Total, Next> = Arithmetic<Operation, Total & Numeral, Next & Numeral>;

/** Folds in batches, because the checker stops a single loop after 1,000 turns. */
type FoldBatch<Operation extends string, Total, Rest, Turns extends 0[] = []> = Turns["length"] extends 50
  ? [Total, Rest]
  : Rest extends readonly [infer Next, ...infer Later]
    ? FoldBatch<Operation, Step<Operation, Total, Next>, Later, [...Turns, 0]>
    : [Total, Rest];

type FoldRest<Operation extends string, Total, Rest> = Rest extends readonly []
  ? Total
  : Rest extends readonly [unknown, ...unknown[]]
    ? FoldBatch<Operation, Total, Rest> extends [infer Subtotal, infer Later]
      ? FoldRest<Operation, Subtotal, Later>
      : never
    : Step<Operation, Total, number>;

type FoldFrom<Operation extends string, Identity extends number, First extends Numeral, Rest> = LikeOperand<
  First,
  FoldRest<Operation, Arithmetic<Operation, First, Identity>, Rest> extends infer Total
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
