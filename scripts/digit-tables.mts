// What pure-type arithmetic looks digits up in, and its loops for each length of a short operand. Every project that
// imports the package parses this, so the large tables are strings, which pure/machines.ts reads on demand.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

const upTo = (end: number): number[] => Array.from({ length: end }, (_, index) => index);
const DIGITS = upTo(10);
const PRODUCTS = [...new Set(DIGITS.flatMap((a) => DIGITS.map((b) => a * b)))];
const MAX_WIDTH = 10;
const WIDTHS = upTo(MAX_WIDTH + 1).slice(1);

const twoDigits = (n: number): string => String(n).padStart(2, "0");
const table = (keys: number[], valueOf: (key: number) => string, spell: (key: number) => string = String): string =>
  `{${keys.map((key) => `"${spell(key)}":${valueOf(key)}`).join(";")}}`;
const entries = (keys: number[], valueOf: (key: number) => string): string =>
  `";${keys.map((key) => `${key}=${valueOf(key)};`).join("")}"`;

/** By the remainder's two highest digits, the greatest digit that the quotient can have. The divisor is no lower. */
function estimatesFor(divisor: number): string {
  const estimate = (rest: number): number => Math.min(9, Math.floor((10 * rest + 9) / divisor));
  return entries(upTo(Math.floor(divisor / 10) + 1), (high) => DIGITS.map((low) => estimate(10 * high + low)).join(""));
}

const names = (letter: string, count: number): string[] => upTo(count).map((index) => `${letter}${index}`);
const text = (...parts: string[]): string => `\`${parts.map((part) => `\${${part}}`).join("")}\``;
const pattern = (...parts: string[]): string => text(...parts.map((part) => `infer ${part}`));

/** Runs a machine from the state S over X + Y·By, where X and Y are given digit by digit, highest first. */
const run = (start: string, by: string, X: string[], Y: string[]): string =>
  `Out${X.length}<${[start, by, ...X, ...Y]}>`;

/** What a run gives: its last carry, then its digits. The checker flattens these into one template. */
function output(width: number): string {
  const [X, Y] = [names("X", width), names("Y", width)];
  const next = `S[${X.at(-1)}][By[${Y.at(-1)}]]`;
  // The checker allows 100 levels, and remembers lookups. Meeting lower states first leaves more to the user's types.
  const primer = width % 3 ? [] : [`S["none"]`];
  const higher = run(next, "By", X.slice(0, -1), Y.slice(0, -1));
  return `type ${run("S", "By", X, Y)}=${text(...primer, higher, `${next}["out"]`)};`;
}

/** A and B both have this width. */
function sum(width: number): string {
  const [X, Y] = [names("X", width), names("Y", width)];
  return `type Run${width}<A,B,S>=${text("A", "B")} extends ${pattern(...X, ...Y)}?${run("S", "Products[1]", X, Y)}:never;`;
}

/** T is the running sum, then the digits still to multiply by, lowest first. */
function multiplication(width: number): string {
  const [R, D] = [names("R", width), names("D", width)];
  const lowest = `Adding[${R.at(-1)}][Products[X][${D.at(-1)}]]`;
  const higher = run(lowest, "Products[X]", R.slice(0, -1), D.slice(0, -1));
  return `type Mul${width}<A,B>=A extends ${pattern(...D)}?Rows${width}<\`${"0".repeat(width)}\${B}\`,${D},"">:never;
type Rows${width}<T,${D},Out>=T extends ${pattern(...R, "X", "Later")}
  ?Rows${width}<${text(higher, "Later")},${D},${text(`${lowest}["out"]`, "Out")}>:${text("T", "Out")};`;
}

/**
 * T is a borrow, then what remains of the dividend. It starts with 0 unless the last digit of the quotient, X, was too
 * great: then the step is taken again from Before, with one less for a guess.
 */
function division(width: number): string {
  const [R, D] = [names("R", width + 1), names("D", width)];
  const rest = run("Subtracting", "Products[G[R0][R1]]", R, ["0", ...D]);
  const guesses = `Guesses<${text("D0", width > 1 ? "D1" : "0")}>`;
  return `type Div${width}<B,A>=B extends ${pattern(...D)}?Steps${width}<\`000\${A}\`,${D},${guesses},${guesses},"","","">:never;
type Steps${width}<T,${D},G,Usual,Q,X,Before>=${text("T")} extends \`00${pattern(...R, "Later").slice(1)}
  ?Steps${width}<${text(rest, "Later")},${D},Usual,Usual,${text("Q", "X")},G[R0][R1],T>
  :${text("T")} extends \`0\${string}\`?\`\${Q}\${X} \${T}\`:Steps${width}<Before,${D},OneLess<X>,Usual,Q,"",Before>;`;
}

const zeros = (width: number): string => `"${"0".repeat(width)}"`;

/** A type that chooses by the length of A, and gives `false` where that is too great. */
function byWidth(head: string, choice: (width: number) => string): string {
  const among = (least: number, most: number): string => {
    if (least === most) return least > MAX_WIDTH ? "false" : choice(least);
    const middle = Math.ceil((least + most) / 2);
    return `(${text("A")} extends AtLeast${middle}?${among(middle, most)}:${among(least, middle - 1)})`;
  };
  return `export type ${head}=${among(1, MAX_WIDTH + 1)};`;
}

export function writeDigitTables(folder: string): void {
  const write = (name: string, lines: readonly string[]): void => {
    const notice = "// @ts-nocheck Made by scripts/digit-tables.mts. Its types leave out their constraints.";
    writeFileSync(join(folder, name), `${[notice, ...lines, "export {};"].join("\n")}\n`);
  };
  write("tables.d.ts", [
    `export type Products=${table(DIGITS, (a) => table(DIGITS, (b) => `"${a * b}"`))};`,
    `export type Sums=${table(upTo(19), (held) => entries(PRODUCTS, (product) => twoDigits(held + product)), twoDigits)};`,
    `export type Estimates=${table(upTo(100).slice(10), estimatesFor)};`,
  ]);
  write("loops.d.ts", [
    `import type { Adding, Guesses, OneLess, Subtracting } from "./machines.js";`,
    `import type { Products } from "./tables.js";`,
    `type Out0<S,By>=S["carry"];`,
    "type AtLeast0=string;",
    ...[...WIDTHS, MAX_WIDTH + 1].flatMap((width) => [
      output(width),
      `type AtLeast${width}=${text("number", `AtLeast${width - 1}`)};`,
    ]),
    ...WIDTHS.flatMap((width) => [sum(width), multiplication(width), division(width)]),
    byWidth("Zeros<A>", zeros),
    `export type ShortRun<Z,A,B,S>=${WIDTHS.map((width) => `Z extends ${zeros(width)}?Run${width}<A,B,S>:`).join("")}false;`,
    byWidth("ShortProduct<A,B>", (width) => `Mul${width}<A,B>`),
    byWidth("ShortDivision<A,B>", (width) => `Div${width}<A,B>`),
  ]);
}
