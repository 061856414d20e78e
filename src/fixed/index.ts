/*! secretally */

import type { Add, Sub } from "../numerals/operators.js";
import type { Bytes as AnyBytes } from "../runtime/bytes.js";
import type { FixedArray } from "../runtime/fixed-array.js";
import type { AtMost, Below, MayEqual, Unsigned } from "./bounds.js";
import { checkArray, checkFunction, checkLength, checkSequence, isBytes, isWithin, type Sequence } from "./checks.js";

/** A `Uint8Array` whose length is `N`. */
export interface Bytes<out N extends number> extends AnyBytes {
  readonly length: N;
}

/** A `FixedArray` or a tuple. The `0` has an array literal read as a tuple, which keeps its length. */
export type Items<N extends number, T> = readonly T[] & { readonly length: N; readonly 0?: unknown };

/** `Bytes`, or any other `Uint8Array` such as a `Buffer`. */
export type BytesLike<N extends number> = Uint8Array & { readonly length: N };

/** Checks that `value` has the length `n`, and gives it back with that in its type. Nothing is copied. */
export function sized<N extends number, Actual extends number = number>(
  value: BytesLike<Actual>,
  n: N & Unsigned<N> & MayEqual<Actual, N>,
): Bytes<N>;
export function sized<N extends number, T, Actual extends number = number>(
  value: Items<Actual, T>,
  n: N & Unsigned<N> & MayEqual<Actual, N>,
): FixedArray<N, T>;
export function sized(value: Sequence, n: number): Sequence {
  checkSequence("sized", value);
  checkLength("sized", n);
  if (value.length !== n) throw new RangeError(`Expected a length of ${n}, but it is ${value.length}.`);
  return value;
}

/** An array of `n` items, each made from its index. */
export function filled<N extends number, T>(n: N & Unsigned<N>, make: (index: number) => T): FixedArray<N, T> {
  checkLength("filled", n);
  checkFunction("filled", make);
  return Array.from({ length: n }, (_, index) => make(index)) as FixedArray<N, T>;
}

/** What `f` gives for each item. */
export function map<N extends number, T, U>(a: Items<N, T>, f: (item: T, index: number) => U): FixedArray<N, U> {
  checkArray("map", a);
  checkFunction("map", f);
  return filled<number, U>(a.length, (index) => f(a[index] as T, index)) as FixedArray<N, U>;
}

/** Pairs the items of two arrays of the same length. */
export function zip<N extends number, A, B>(a: Items<N, A>, b: Items<NoInfer<N>, B>): FixedArray<N, [A, B]> {
  checkArray("zip", a);
  checkArray("zip", b);
  if (a.length !== b.length) throw new RangeError(`zip needs equal lengths, but they are ${a.length} and ${b.length}.`);
  return map<N, A, [A, B]>(a, (item, index) => [item, b[index] as B]);
}

/** A copy of `a`, followed by `b`. */
export function concat<N extends number, M extends number>(a: BytesLike<N>, b: BytesLike<M>): Bytes<Add<N, M>>;
export function concat<N extends number, M extends number, A, B>(
  a: Items<N, A>,
  b: Items<M, B>,
): FixedArray<Add<N, M>, A | B>;
export function concat(a: Sequence, b: Sequence): Sequence {
  if (Array.isArray(a) && Array.isArray(b)) return [...(a as unknown[]), ...(b as unknown[])];
  if (!isBytes(a) || !isBytes(b)) throw new TypeError("concat takes two arrays, or two Uint8Arrays.");
  const joined = new Uint8Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

/** A copy of the items from the index `from` up to, but without, `to`. */
export function slice<N extends number, From extends number, To extends number>(
  a: BytesLike<N>,
  from: From & Unsigned<From> & AtMost<From, N>,
  to: To & Unsigned<To> & AtMost<From, To> & AtMost<To, N>,
): Bytes<Sub<To, From>>;
export function slice<N extends number, From extends number, To extends number, T>(
  a: Items<N, T>,
  from: From & Unsigned<From> & AtMost<From, N>,
  to: To & Unsigned<To> & AtMost<From, To> & AtMost<To, N>,
): FixedArray<Sub<To, From>, T>;
export function slice(a: Sequence, from: number, to: number): Sequence {
  checkSequence("slice", a);
  if (!isWithin(from, 0, a.length) || !isWithin(to, from, a.length)) {
    throw new RangeError(`slice needs integers with 0 <= from <= to <= ${a.length}.`);
  }
  // A Buffer's own `slice` would share its memory.
  return isBytes(a) ? new Uint8Array(a.subarray(from, to)) : a.slice(from, to);
}

/** The item at `index`, which is never `undefined` for being out of bounds. */
export function get<N extends number, Index extends number, T = number>(
  a: Items<N, T> | BytesLike<N>,
  index: Index & Unsigned<Index> & Below<Index, N>,
): T {
  checkSequence("get", a);
  if (!isWithin(index, 0, a.length - 1)) throw new RangeError(`get needs an integer with 0 <= index < ${a.length}.`);
  return a[index] as T;
}
