// Arithmetic on single digits, by counting tuples. The checker caches each instantiation, so these act as tables
// that fill on demand.

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

interface Copies<T extends 0[]> {
  0: [];
  1: T;
  2: [...T, ...T];
  3: [...T, ...T, ...T];
  4: [...T, ...T, ...T, ...T];
  5: [...T, ...T, ...T, ...T, ...T];
  6: [...T, ...T, ...T, ...T, ...T, ...T];
  7: [...T, ...T, ...T, ...T, ...T, ...T, ...T];
  8: [...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T];
  9: [...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T];
}

type Tally<D, Unit extends 0[] = [0]> = D extends `${infer N extends keyof Copies<Unit>}` ? Copies<Unit>[N] : [];
type Count<T extends 0[]> = `${T["length"]}`;

type Units<N> = N extends `${Digit}${infer Last extends Digit}` ? Last : N & string;
type Tens<N> = N extends `${infer First}${Digit}` ? (First extends "" ? "0" : First) : never;

type Total<A, B, Carry> = Count<[...Tally<A>, ...Tally<B>, ...Tally<Carry>]>;
type Product<A, B, Carry> = Count<[...Tally<A, Tally<B>>, ...Tally<Carry>]>;
type TenMore<A, B, Borrow> = [...Tally<"5", [0, 0]>, ...Tally<A>] extends [
  ...Tally<B>,
  ...Tally<Borrow>,
  ...infer Rest extends 0[],
]
  ? Count<Rest>
  : never;

// Each is a conditional type of its own, so that a repeated question is one cache hit.
export type SumDigit<A, B, Carry> = A extends string ? Units<Total<A, B, Carry>> : never;
export type SumCarry<A, B, Carry> = A extends string ? Tens<Total<A, B, Carry>> : never;
export type ProductDigit<A, B, Carry> = A extends string ? Units<Product<A, B, Carry>> : never;
export type ProductCarry<A, B, Carry> = A extends string ? Tens<Product<A, B, Carry>> : never;
export type DifferenceDigit<A, B, Borrow> = A extends string ? Units<TenMore<A, B, Borrow>> : never;
export type DifferenceBorrow<A, B, Borrow> = TenMore<A, B, Borrow> extends Digit ? "1" : "0";
