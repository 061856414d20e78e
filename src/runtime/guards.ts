// The `this` types that make a call past the limit a type error with no plugin at all.

import type { Oracle } from "../numerals/oracle.js";
import type { IsLess, IsLessOrEqual, Sub } from "../numerals/operators.js";

/**
 * The plugin reports the same mistake in better words, so under it the guard stands aside: a call that fails to
 * resolve has no result type, which would add errors wherever the result is used.
 */
type Guard<Proof, Complaint> = [Proof] extends [true]
  ? unknown
  : Oracle["plugin"] extends undefined
    ? Complaint
    : unknown;

type IsOneLiteral<N, Whole = N> = N extends unknown ? ([Whole] extends [N] ? true : false) : never;

export type CanExpose<MEC extends number, EC extends number> = Guard<
  IsLess<EC, MEC>,
  "a secret with an exposure left (exposure-limit)"
>;

export type CanSplit<MEC extends number, EC extends number, N extends number> = Guard<
  IsOneLiteral<N> | IsLessOrEqual<0, N> | IsLessOrEqual<N, Sub<MEC, EC>>,
  "a secret with that many exposures left (exposure-limit)"
>;
