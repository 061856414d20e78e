// A range is built ten members at a time by template unions, as the checker stops a loop after 1,000 turns.

import type { Reasons } from "../numeral.js";
import type { Digit } from "./machines.js";
import type { Minus, Plus } from "./magnitudes.js";

type DigitsBelow<D> = "0123456789" extends `${infer Lower}${D & string}${string}` ? DigitsIn<Lower> : never;
type DigitsIn<Text> = Text extends `${infer D}${infer Rest}` ? D | DigitsIn<Rest> : never;

type Units<M> = M extends `${infer Lowest}${string}` ? Lowest : "0";
type Tens<M> = M extends `${infer _Lowest}${infer Higher}` ? Higher : "";

/** The magnitudes from `From` up to, but without, `To`, which is no less. Zero is spelt "0". */
type Between<From, To> =
  Tens<From> extends Tens<To>
    ? `${Exclude<DigitsBelow<Units<To>>, DigitsBelow<Units<From>>>}${Tens<To>}`
    : | `${Exclude<Digit, DigitsBelow<Units<From>>>}${Tens<From>}`
      | (Between<Plus<Tens<From>, "1">, Tens<To>> extends infer Whole extends string ? `${Digit}${Whole}` : never)
      | `${DigitsBelow<Units<To>>}${Tens<To>}`;

type Members<SignA, A, SignB, B> = SignA extends ""
  ? ["", Between<A, B>]
  : SignB extends "-"
    ? ["-", Between<Plus<B, "1">, Plus<A, "1">>]
    : ["-", Between<"1", Plus<A, "1">>] | ["", Between<"", B>];

/** `Size` is B − A. */
export type SignedRange<SignA, A, SignB, B, Size> = Size extends ["", infer Count extends string]
  ? Minus<"00001", Count> extends false
    ? Reasons["longRange"]
    : Members<SignA, A, SignB, B>
  : never;
