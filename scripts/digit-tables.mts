// The tables that pure-type arithmetic looks digits up in. src/numerals/pure/magnitudes.ts says how they are walked.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

const upTo = (end: number): number[] => Array.from({ length: end }, (_, index) => index);
const DIGITS = upTo(10);
const PRODUCTS = [...new Set(DIGITS.flatMap((a) => DIGITS.map((b) => a * b)))];

function members(keys: number[], valueOf: (key: number) => string, ...others: string[]): string {
  return `{${[...keys.map((key) => `${key}:${valueOf(key)}`), ...others].join(";")}}`;
}

/**
 * A machine that adds a digit, a product and its carry. `_` is a place past the end of a number. Subtracting is adding
 * to the nines' complement, so `flip` is applied to each digit that is read or written.
 */
function machine(name: string, flip: (digit: number) => number, overflow: (carry: number) => string): string[] {
  const [id] = name;
  const afterDigit = (held: number, ifBlank: string): string =>
    members(PRODUCTS, (product) => `${id}${held + product}`, `_:${ifBlank}`);
  const afterPlace = (carry: number): string =>
    members(
      DIGITS,
      (digit) => `${id}Held${carry + flip(digit)}`,
      `_:${carry ? `${id}Held${carry + flip(0)}` : `${id}Blank`}`,
      `carry:"${carry ? overflow(carry) : ""}"`,
    );
  return [
    `export interface ${name} extends ${id}Carry0{out:""}`,
    `interface ${id}Blank${afterDigit(flip(0), name)}`,
    ...DIGITS.map((carry) => `interface ${id}Carry${carry}${afterPlace(carry)}`),
    ...upTo(19).map((held) => `interface ${id}Held${held}${afterDigit(held, `${id}${held}`)}`),
    ...upTo(100).map(
      (sum) => `interface ${id}${sum} extends ${id}Carry${Math.floor(sum / 10)}{out:"${flip(sum % 10)}"}`,
    ),
  ];
}

/** By the divisor's two highest digits, then the remainder's: the greatest digit that the quotient can have there. */
function estimates(): string[] {
  const rows = new Map<string, string>();
  const row = (divisor: number, high: number): string => {
    const text = members(DIGITS, (low) => `"${Math.min(9, Math.floor((100 * high + 10 * low + 9) / divisor))}"`);
    if (!rows.has(text)) rows.set(text, `E${rows.size}`);
    return rows.get(text) ?? "";
  };
  // A remainder is less than the divisor, and so is never led by a greater digit.
  const table = members(DIGITS.slice(1), (first) =>
    members(DIGITS, (second) => members(upTo(first + 1), (high) => row(10 * first + second, high))),
  );
  return [`export type Estimates=${table};`, ...Array.from(rows, ([text, name]) => `type ${name}=${text};`)];
}

export function writeDigitTables(folder: string): void {
  const lines = [
    "// Made by scripts/digit-tables.mts.",
    `export type Products=${members(DIGITS, (a) => members(DIGITS, (b) => `"${a * b}"`, `_:"_"`))};`,
    ...machine("Adding", (digit) => digit, String),
    ...machine(
      "Subtracting",
      (digit) => 9 - digit,
      () => "-",
    ),
    ...estimates(),
    "export {};",
  ];
  writeFileSync(join(folder, "tables.d.ts"), `${lines.join("\n")}\n`);
}
