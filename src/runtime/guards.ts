// The `this` types that make a call past the limit a type error with no plugin at all.

import type { Oracle } from "../numerals/oracle.js";
import type { Add, IsLess, IsLessOrEqual, Sub } from "../numerals/operators.js";
import type { Given } from "../numerals/where.js";

/**
 * The plugin reports the same mistake in better words, so under it the guard stands aside: a call that fails to
 * resolve has no result type, which would add errors wherever the result is used.
 */
type Guard<Proof, Otherwise> = Oracle["plugin"] extends undefined
  ? [Proof] extends [true]
    ? unknown
    : Otherwise
  : unknown;

type IsOneLiteral<N, Whole = N> = N extends unknown ? ([Whole] extends [N] ? true : false) : never;

/** The ways in which a `Where` can say that a generic secret has N exposures left. */
type WhereLeft<MEC extends number, EC extends number, N extends number> =
  | Given<["IsLessOrEqual", Add<EC, N>, MEC]>
  | Given<["IsGreaterOrEqual", MEC, Add<EC, N>]>
  | Given<["IsLessOrEqual", N, Sub<MEC, EC>]>
  | Given<["IsGreaterOrEqual", Sub<MEC, EC>, N]>
  | (N extends 1 ? Given<["IsLess", EC, MEC]> | Given<["IsGreater", MEC, EC]> : never)
  | ([N, EC] extends [1, 0] ? Given<["IsNonZero", MEC]> : never);

export type CanExpose<MEC extends number, EC extends number> = Guard<
  IsLess<EC, MEC>,
  "a secret with an exposure left (exposure-limit)" | WhereLeft<MEC, EC, 1>
>;

export type CanSplit<MEC extends number, EC extends number, N extends number> = Guard<
  IsOneLiteral<N> | IsLessOrEqual<0, N>,
  "a secret with that many exposures left (exposure-limit)"
> &
  Guard<
    IsLessOrEqual<N, Sub<MEC, EC>>,
    "a secret with that many exposures left (exposure-limit)" | WhereLeft<MEC, EC, NoInfer<N>>
  >;
