// The tables that pure-type arithmetic looks digits up in, and its loops for each length of a short operand.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

const upTo = (end: number): number[] => Array.from({ length: end }, (_, index) => index);
const DIGITS = upTo(10);
const PRODUCTS = [...new Set(DIGITS.flatMap((a) => DIGITS.map((b) => a * b)))];
/** The lengths of operands that get a loop of their own. */
const WIDTHS = upTo(11).slice(1);

function table(keys: number[], valueOf: (key: number) => string, others = ""): string {
  return `{${others}${keys.map((key) => `${key}:${valueOf(key)}`).join(";")}}`;
}

/**
 * `State[digit][product]` adds both to the state's `carry`, and is the next state, whose `out` is the place's digit.
 * Subtracting is adding to the nines' complement, so `flip` is applied to each digit that is read or written.
 */
function machine(name: string, flip: (digit: number) => number): string[] {
  const [id] = name;
  const carrying = (carry: number): string =>
    table(DIGITS, (d) => `${id}Held${carry + flip(d)}`, `carry:"${carry}";none:"";`);
  return [
    `export type ${name}=${id}0;`,
    ...DIGITS.map((carry) => `interface ${id}Carry${carry}${carrying(carry)}`),
    ...upTo(19).map((held) => `type ${id}Held${held}=${table(PRODUCTS, (product) => `${id}${held + product}`)};`),
    ...upTo(100).map((n) => `interface ${id}${n} extends ${id}Carry${Math.floor(n / 10)}{out:"${flip(n % 10)}"}`),
  ];
}

/** By the divisor's two highest digits, then the remainder's: the greatest digit that the quotient can have there. */
function estimates(): string[] {
  const rows = new Map<string, string>();
  const row = (divisor: number, high: number): string => {
    const text = table(DIGITS, (low) => `"${Math.min(9, Math.floor((100 * high + 10 * low + 9) / divisor))}"`);
    if (!rows.has(text)) rows.set(text, `E${rows.size}`);
    return rows.get(text) ?? "";
  };
  // A remainder is less than the divisor, and so is never led by a greater digit.
  const all = table(DIGITS.slice(1), (first) =>
    table(DIGITS, (second) => table(upTo(first + 1), (high) => row(10 * first + second, high))),
  );
  return [`export type Estimates=${all};`, ...Array.from(rows, ([text, name]) => `type ${name}=${text};`)];
}

const names = (letter: string, count: number): string[] => upTo(count).map((index) => `${letter}${index}`);
const text = (...parts: string[]): string => `\`${parts.map((part) => `\${${part}}`).join("")}\``;
const pattern = (...parts: string[]): string => text(...parts.map((part) => `infer ${part}`));
const productsOf = (width: number): string[] => names("D", width).map((digit) => `Products[${digit}]`);

/** Runs a machine. Gives its last carry, then the digits, highest first as those that it is given are. */
function resultOf(start: string, digits: string[], products: string[]): string[] {
  const steps = digits.map((digit, place) => `[${digit}][${products[place]}]`).reverse();
  const after = (count: number): string => start + steps.slice(0, count).join("");
  const places = steps.map((_, place) => `${after(steps.length - place)}["out"]`);
  // The checker allows 100 levels, and remembers lookups. Meeting the lower states first leaves more to the user's types.
  const primers = [3, 6, 9].filter((count) => count < steps.length).map((count) => `${after(count)}["none"]`);
  return [...primers, `${after(steps.length)}["carry"]`, ...places];
}

/** Runs the machine S over A and B, which both have this width. */
function placeByPlace(width: number): string {
  const [X, Y] = [names("X", width), names("Y", width)];
  return `type Run${width}<A,B,S>=${text("A", "B")} extends ${pattern(...X, ...Y)}?${text(...resultOf("S", X, Y))}:never;`;
}

/** T is the running sum, then the digits still to multiply by, lowest first. Each P has the multiples of one digit. */
function multiplication(width: number): string {
  const [R, P] = [names("R", width), names("P", width)];
  const digits = resultOf(
    "Adding",
    R,
    P.map((row) => `${row}[X]`),
  );
  return `type Mul${width}<A,B>=A extends ${pattern(...names("D", width))}
  ?Rows${width}<${text(`"${"0".repeat(width)}"`, "B")},${productsOf(width)},"">:never;
type Rows${width}<T,${P},Out>=T extends ${pattern(...R, "X", "Later")}
  ?Rows${width}<${text(...digits.slice(0, -1), "Later")},${P},${text(...digits.slice(-1), "Out")}>:${text("T", "Out")};`;
}

/**
 * T is what remains of the dividend. It starts with 0 unless the last digit of the quotient, X, was too great: then
 * the step is taken again from Before, with one less for a guess.
 */
function division(width: number): string {
  const [R, P] = [names("R", width + 1), names("P", width)];
  const guess = "G[R0][R1]";
  const rest = resultOf("Subtracting", R, ["0", ...P.map((row) => `${row}[${guess}]`)]).filter(
    (part) => !part.endsWith(`["carry"]`),
  );
  const guesses = `Estimates[D0][${width > 1 ? "D1" : 0}]`;
  return `type Div${width}<B,A>=B extends ${pattern(...names("D", width))}
  ?Steps${width}<\`00\${A}\`,${productsOf(width)},${guesses},${guesses},"","","">:never;
type Steps${width}<T,${P},G,Guesses,Q,X,Before>=${text("T")} extends \`0${pattern(...R, "Later").slice(1)}
  ?Steps${width}<${text(...rest, "Later")},${P},Guesses,Guesses,${text("Q", "X")},${guess},T>
  :${text("T")} extends \`0\${string}\`?\`\${Q}\${X} \${T}\`
  :Steps${width}<Before,${P},Record<string,Record<string,OneLess[X]>>,Guesses,Q,"",Before>;`;
}

/** A type that chooses by the length of A, and gives `false` where that is too great. */
function byWidth(head: string, choice: (width: number) => string): string {
  const atLeast = (width: number): string => text(...upTo(width).map(() => "number"), "string");
  const tests = WIDTHS.toReversed().map((width) => `A extends ${atLeast(width)}?${choice(width)}:`);
  return `export type ${head}=A extends ${atLeast(WIDTHS.length + 1)}?false:${tests.join("")}never;`;
}

export function writeDigitTables(folder: string): void {
  const lines = [
    "// @ts-nocheck Made by scripts/digit-tables.mts. Its types leave out their constraints.",
    `export type Products=${table(DIGITS, (a) => table(DIGITS, (b) => `"${a * b}"`))};`,
    `type OneLess=${table(DIGITS.slice(1), (digit) => `"${digit - 1}"`)};`,
    ...machine("Adding", (digit) => digit),
    ...machine("Subtracting", (digit) => 9 - digit),
    ...estimates(),
    ...WIDTHS.flatMap((width) => [placeByPlace(width), multiplication(width), division(width)]),
    byWidth("Zeros<A>", (width) => `"${"0".repeat(width)}"`),
    byWidth("ShortRun<A,B,S>", (width) => `Run${width}<A,B,S>`),
    byWidth("ShortProduct<A,B>", (width) => `Mul${width}<A,B>`),
    byWidth("ShortDivision<A,B>", (width) => `Div${width}<A,B>`),
    "export {};",
  ];
  writeFileSync(join(folder, "tables.d.ts"), `${lines.join("\n")}\n`);
}
