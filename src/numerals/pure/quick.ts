// A short way for the commonest work: the four basic operations on positive numbers of up to about ten digits. It
// takes the digits as they are written, with a generated loop for each length, and gives `false` for anything else.

import type { Digit, Over15Digits, Reverse } from "./magnitudes.js";
import type { Adding, ShortDivision, ShortProduct, ShortRun, Subtracting, Zeros } from "./tables.js";

type Positive = `${Exclude<Digit, "0">}${string}`;

type ToNumber<Text> = Text extends `0${infer Rest}`
  ? ToNumber<Rest>
  : Text extends Over15Digits | false
    ? false
    : Text extends `${infer N extends number}`
      ? N
      : 0;

/** Pads B with zeros to the length of A. The result starts with the last carry. */
type Run<A, B extends string, Machine> =
  Zeros<A> extends `${Zeros<B>}${infer Padding}` ? ShortRun<A, `${Padding}${B}`, Machine> : false;

type Sum<A extends string, B extends string> =
  Run<A, B, Adding> extends infer Total extends string ? Total : Run<B, A, Adding>;

type Difference<A, B extends string> = Run<A, B, Subtracting> extends `0${infer Digits}` ? Digits : false;

/** `ShortDivision` takes the divisor first, and gives the quotient and the remainder with a space between them. */
type Compute<Operation, A extends string, B extends string> = Operation extends "Add"
  ? Sum<A, B>
  : Operation extends "Mul"
    ? ShortProduct<A, Reverse<B>>
    : Operation extends "Div" | "Rem"
      ? ShortDivision<B, A> extends `${infer Quotient} ${infer Remainder}`
        ? Operation extends "Div"
          ? Quotient
          : Remainder
        : false
      : Operation extends "Sub"
        ? Difference<A, B>
        : false;

/** `Like` is the first operand, and A and B are both as text. */
export type Quick<Operation, Like, A extends string, B extends string> = Like extends bigint
  ? false
  : `${A}/${B}` extends `${string}${"." | "e"}${string}` | Over15Digits
    ? false
    : A | B extends Positive
      ? ToNumber<Compute<Operation, A, B>>
      : false;
