/*! secretally */

import type { UnaryTest, Verdict } from "./evaluate.js";
import type { Numeral } from "./numeral.js";

declare const unmet: unique symbol;
declare const given: unique symbol;

/** A bound that does not hold, such as `Unmet<["IsLess", 3, 2]>`. No value has this type. */
export interface Unmet<in out Claim> {
  readonly [unmet]: Claim;
}

/** What a generic function knows from a `Where`. A claim about some numbers also holds for fewer of them. */
export interface Given<in Claim> {
  readonly [given]: (claim: Claim) => void;
}

/** Has the shape of every comparison in operators.ts. */
type Comparison<Name, A extends Numeral, B extends Numeral> = [A, B, Name] extends [A, B, infer Op]
  ? Verdict<Op, A, B>
  : never;

/**
 * A check's name and operands. The double brackets have it resolved at once, while the check is still generic: later
 * there is only `false` to see.
 */
type ClaimOf<Check> = [[Check]] extends [[Comparison<infer Name, infer A, infer B>]]
  ? Name extends UnaryTest
    ? [Name, A]
    : Name extends string
      ? [Name, A, B]
      : Check
  : Check;

interface Outcomes<in out Claim> {
  holds: unknown;
  fails: Unmet<Claim>;
  pending: Given<Claim>;
}

/** Neither `never` nor `any` counts as `true`. While the check is generic, the checker sees only "pending". */
type Outcome<Check> = [Check, true] extends [Check, infer IsKnown]
  ? IsKnown extends true
    ? [Check, true] extends [true, Check]
      ? false extends Check
        ? "fails"
        : "holds"
      : "fails"
    : "pending"
  : never;

/** Written in place, the claim would be worked out again from each later `Check`. */
type Decide<Check, Claim> = Outcomes<Claim>[Outcome<Check>];

/**
 * States a bound that the caller must prove: `size: N & Where<IsLess<N, 16>>`. It is `unknown` if `Check` is true, and
 * otherwise a type that nothing satisfies.
 */
export type Where<Check extends boolean> = Decide<Check, ClaimOf<Check>>;
