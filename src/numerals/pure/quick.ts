// A short way for the commonest work: the four basic operations on numbers of up to about ten digits that are not
// negative. It takes the digits as written, with a generated loop for each length, and gives `false` otherwise.

import type { Numeral } from "../numeral.js";
import type { Adding, Subtracting } from "./machines.js";
import type { Over15Digits, Reverse } from "./magnitudes.js";
import type { ShortDivision, ShortProduct, ShortRun, Zeros } from "./loops.js";

type ToNumber<Text> = Text extends `0${infer Rest}`
  ? ToNumber<Rest>
  : Text extends `${infer N extends number}`
    ? N
    : Text extends ""
      ? 0
      : false;

/** Pads B with zeros to the length of A. The result starts with the last carry. */
type Run<
  A,
  B extends string,
  Machine,
  ZerosA,
  ZerosB extends string | false,
> = ZerosA extends `${ZerosB}${infer Padding}` ? ShortRun<ZerosA, A, `${Padding}${B}`, Machine> : false;

type Sum<A extends string, B extends string> =
  Run<A, B, Adding, Zeros<A>, Zeros<B>> extends infer Total extends string
    ? Total
    : Run<B, A, Adding, Zeros<B>, Zeros<A>>;

type Difference<A, B extends string> =
  Run<A, B, Subtracting, Zeros<A>, Zeros<B>> extends `0${infer Digits}` ? Digits : false;

type IfSafe<Product> = Product extends Over15Digits ? false : Product;

/** `ShortDivision` takes the divisor first, and gives the quotient and the remainder with a space between them. */
type Compute<Operation, A extends string, B extends string> = Operation extends "Div"
  ? ShortDivision<B, A> extends `${infer Quotient} ${string}`
    ? Quotient
    : false
  : Operation extends "Rem"
    ? ShortDivision<B, A> extends `${string} ${infer Remainder}`
      ? Remainder
      : false
    : Operation extends "Add"
      ? Sum<A, B>
      : Operation extends "Mul"
        ? IfSafe<ShortProduct<A, Reverse<B>>>
        : Operation extends "Sub"
          ? Difference<A, B>
          : false;

type Unusual = `${string}${"." | "-"}${string}` | `${string}/0` | Over15Digits | `${string}/${Over15Digits}`;

/** Only one pair of literals, with no exponent, is its own upper case: a union, `number` and "1e+21" are not. */
type IfUsual<
  Operation,
  A extends Numeral,
  B extends Numeral,
  Pair extends string,
  Pairs extends string = Pair,
> = Pair extends Unusual
  ? false
  : [Pairs] extends [Uppercase<Pair>]
    ? ToNumber<Compute<Operation, `${A}`, `${B}`>>
    : false;

/** The first two tests find `any` and `never`. */
export type Quick<Operation, A extends Numeral, B extends Numeral> = unknown extends A | B
  ? false
  : B | "" extends ""
    ? false
    : A | 0 extends number
      ? IfUsual<Operation, A, B, `${A}/${B}`>
      : false;
