import type { Halve } from "./division.js";
import type { IsOversized, Minus, Plus, Times } from "./magnitudes.js";

export type BitLength<M, Length = ""> = M extends "" ? Length : BitLength<Halve<M>[0], Plus<Length, "1">>;

/** Whether exactly one bit is set. */
export type IsOneBit<M> = M extends "1"
  ? true
  : M extends ""
    ? false
    : Halve<M>[1] extends "0"
      ? IsOneBit<Halve<M>[0]>
      : false;

/** Combines two magnitudes bit by bit. `Ones` lists the pairs of bits that give 1. */
export type Bitwise<A, B, Ones, Weight = "1", Total = ""> = A | B extends ""
  ? Total
  : Bitwise<
      Halve<A>[0],
      Halve<B>[0],
      Ones,
      Plus<Weight, Weight>,
      `${Halve<A>[1]}${Halve<B>[1]}` extends Ones ? Plus<Total, Weight> : Total
    >;

export type ShiftDown<M, Count> = "" extends M | Count ? M : ShiftDown<Halve<M>[0], Minus<Count, "1">>;

/** M · Factor^Count, for a factor above 1. It stops early, with a result that is still oversized, past the bound. */
export type Grow<M, Factor, Count> = "" extends M | Count
  ? M
  : IsOversized<M> extends true
    ? M
    : Grow<Times<M, Factor>, Factor, Minus<Count, "1">>;
