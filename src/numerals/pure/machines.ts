// Digit arithmetic as lookups, which cost the checker far less than conditional types. Each entry is read from the
// generated text when it is first needed.

import type { Estimates, Products, Sums } from "./tables.js";

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

type Entry<Table, Row, Key extends string> = Table[Row &
  keyof Table] extends `${string};${Key}=${infer Value};${string}`
  ? Value
  : never;

type ByDigit<Text> =
  Text extends `${infer A}${infer B}${infer C}${infer D}${infer E}${infer F}${infer G}${infer H}${infer I}${infer J}`
    ? { 0: A; 1: B; 2: C; 3: D; 4: E; 5: F; 6: G; 7: H; 8: I; 9: J }
    : never;

/** Subtracting is adding to the nines' complement, so a machine respells each digit that it reads or writes. */
type Respell<Spelling, D> = ByDigit<Spelling> extends Record<D & Digit, infer Respelt extends string> ? Respelt : never;

type Holding<Spelling, Held> = {
  [Product in Products[Digit][Digit]]: Entry<Sums, Held, Product> extends `${infer Carry}${infer Units}`
    ? State<Spelling, Carry, Respell<Spelling, Units>>
    : never;
};

type Carrying<Spelling, Carry extends string> = {
  [D in Digit]: Holding<Spelling, Entry<Sums, `0${Carry}`, Respell<Spelling, D>>>;
};

/** `State[digit][product]` is the next state, and its `out` is the digit that the place gives. */
interface State<Spelling, Carry extends string, Out> extends Carrying<Spelling, Carry> {
  carry: Carry;
  out: Out;
  none: "";
}

export type Adding = State<"0123456789", "0", "0">;
export type Subtracting = State<"9876543210", "0", "9">;

/**
 * For a divisor's two highest digits, then the remainder's: a digit of the quotient that is seldom too great.
 * @public The generated loops use it.
 */
export type Guesses<Divisor> = { [High in Digit]: ByDigit<Entry<Estimates, Divisor, High>> };

/**
 * Guesses that are always one less than D.
 * @public The generated loops use it.
 */
export type OneLess<D> = Record<Digit, Record<Digit, Respell<"0012345678", D>>>;
