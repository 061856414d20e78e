// The canonical spellings of a number, and the rule that each constructor must follow.

import { isPowerOfTwo } from "./arithmetic.js";

export type Family = "sum" | "binary" | "ternary";

interface Form {
  readonly family: Family;
  value(a: bigint, b: bigint): bigint;
  /** What is wrong with these arguments, if anything. */
  fault(a: bigint, b: bigint): string | undefined;
}

const LARGEST_NAMED = 4096n;

const lowestBit = (n: bigint): bigint => n & -n;

function sumFault(a: bigint, b: bigint): string | undefined {
  if (a <= 0n || b <= 0n) return "both parts of a Sum must be above zero";
  if (!isPowerOfTwo(b)) return `the second part, ${b}, must be a power of two`;
  return b < lowestBit(a) ? undefined : `the second part, ${b}, must be below ${lowestBit(a)}, the lowest part of ${a}`;
}

function digitFault(higher: bigint, digit: bigint): string | undefined {
  if (higher < 0n) return "the higher digits must not be negative";
  return higher || digit ? undefined : "it has a leading zero";
}

function ternaryDigit(digit: bigint): Form {
  return { family: "ternary", value: (x) => 3n * x + digit, fault: (x) => digitFault(x, digit) };
}

export const forms: ReadonlyMap<string, Form> = new Map(
  Object.entries<Form>({
    Sum: { family: "sum", value: (a, b) => a + b, fault: sumFault },
    Twice: {
      family: "sum",
      value: (t) => 2n * t,
      fault: (t) => (isPowerOfTwo(t) && t >= LARGEST_NAMED ? undefined : "Twice takes a power of two from 4096 up"),
    },
    UInt: { family: "binary", value: (u, b) => 2n * u + b, fault: digitFault },
    Zero: ternaryDigit(0n),
    One: ternaryDigit(1n),
    Two: ternaryDigit(2n),
  }),
);

/** Spells a number of zero or more. `name` gives the text by which a library type can be reached. */
export function spell(n: bigint, family: Family, name: (exported: string) => string = (same) => same): string {
  const inner = (part: bigint): string => spell(part, family, name);
  if (family === "binary") return n ? `${name("UInt")}<${inner(n / 2n)}, ${name(`B${n % 2n}`)}>` : name("UTerm");
  if (family === "ternary") {
    const digit = ["Zero", "One", "Two"][Number(n % 3n)] ?? "";
    return n ? `${name(digit)}<${inner(n / 3n)}>` : name("Term");
  }
  if (n !== lowestBit(n)) return `${name("Sum")}<${inner(n - lowestBit(n))}, ${inner(lowestBit(n))}>`;
  return n > LARGEST_NAMED ? `${name("Twice")}<${inner(n / 2n)}>` : name(`N${n}`);
}
