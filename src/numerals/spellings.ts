/*! secretally */

import type { Numeral } from "./numeral.js";
import type { Add, Mul } from "./operators.js";

export type N0 = 0;
export type N1 = 1;
export type N2 = 2;
export type N4 = 4;
export type N8 = 8;
export type N16 = 16;
export type N32 = 32;
export type N64 = 64;
export type N128 = 128;
export type N256 = 256;
export type N512 = 512;
export type N1024 = 1024;
export type N2048 = 2048;
export type N4096 = 4096;

/** Spells a power of two above 4096. `T` is `N4096` or another `Twice`. */
export type Twice<T extends Numeral> = Mul<T, 2>;
/** Spells a number as falling powers of two: `B` is one below the lowest set bit of `A`. For arithmetic, use `Add`. */
export type Sum<A extends Numeral, B extends Numeral> = Add<A, B>;

/** Zero, where a binary spelling starts. */
export type UTerm = 0;
export type B0 = 0;
export type B1 = 1;
/** Appends the bit `B` to `U`: 2·U + B. */
export type UInt<U extends Numeral, B extends B0 | B1> = Add<Mul<U, 2>, B>;

/** Zero, where a ternary spelling starts. */
export type Term = 0;
/** Appends the ternary digit 0: 3·X. */
export type Zero<X extends Numeral> = Mul<X, 3>;
/** Appends the ternary digit 1: 3·X + 1. */
export type One<X extends Numeral> = Add<Mul<X, 3>, 1>;
/** Appends the ternary digit 2: 3·X + 2. */
export type Two<X extends Numeral> = Add<Mul<X, 3>, 2>;
