/*! secretally */

/** What the operators take: integer literal types, unions of them, or plain `number` and `bigint`. */
export type Numeral = number | bigint;

/** The result of an operation that has none. It is assignable to no literal, and every operator passes it on. */
export type Undefined<Reason extends string = string> = number & NoResult<Reason>;

export interface NoResult<out Reason extends string> {
  readonly undefinedBecause: Reason;
}

/** On an optional parameter: where a call leaves the argument out, the transformer passes the literal `N`. */
export type Reified<N extends Numeral> = N;

/** Why an operation has no result. The native evaluator and the pure types give the same words. */
export interface Reasons {
  divisionByZero: "division by zero";
  inexact: "the division leaves a remainder";
  fraction: "an operand is not an integer";
  unsafeOperand: "a number operand is past 2^53 - 1";
  unsafeResult: "the result is past 2^53 - 1";
  tooManyBits: "a bigint is past 4096 bits";
  negativeExponent: "the exponent is negative";
  negativeOperand: "an operand is negative";
  logarithmOfZero: "the logarithm of zero";
  tooManyDigits: "a bigint is past 50 digits, the bound of pure types";
  longRange: "the range has more than 10,000 members";
}
