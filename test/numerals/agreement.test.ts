// BigInt, the native route and pure types must agree on every operator.

import { expect, test } from "vitest";
import { parseDiagnostics, PLUGIN, Project, tsconfig } from "../support/project.js";
import { Random } from "../support/random.js";
import { SAME } from "./hosts.js";

type Reference = (a: bigint, b: bigint) => bigint | number | boolean | undefined;

const abs = (a: bigint) => (a < 0n ? -a : a);
const gcd = (a: bigint, b: bigint): bigint => (b ? gcd(b, a % b) : abs(a));
const bits = (a: bigint): bigint => (a ? 1n + bits(a / 2n) : 0n);
const unsigned =
  (operation: Reference): Reference =>
  (a, b) =>
    a < 0n || b < 0n ? undefined : operation(a, b);
const HUGE = 2n ** 5000n;

function sqrt(a: bigint) {
  let root = 0n;
  for (let bit = 1n << bits(a); bit; bit /= 2n) if ((root + bit) ** 2n <= a) root += bit;
  return root;
}

/** Rounds a quotient up (1) or down (-1), by stepping from the truncated one. */
const rounded = (direction: bigint) => (a: bigint, b: bigint) =>
  b ? a / b + ((a % b) * b * direction > 0n ? direction : 0n) : undefined;

const UNARY: Record<string, Reference> = {
  Neg: (a) => -a,
  Abs: abs,
  Sqrt: unsigned(sqrt),
  Len: unsigned(bits),
  IsUnsigned: (a) => a >= 0n,
  IsNonZero: (a) => a !== 0n,
  IsPowerOfTwo: (a) => /^10*$/.test(a.toString(2)),
  Log2: (a) => (a > 0n ? bits(a) - 1n : undefined),
};
const WITH_SMALL_SECOND: Record<string, Reference> = {
  Pow: (a, b) => (abs(a) === 1n ? a ** (abs(b) % 2n) : b < 0n ? undefined : b > 5000n ? a && HUGE : a ** b),
  Shl: unsigned((a, b) => (b > 5000n ? a && HUGE : a << b)),
  Shr: unsigned((a, b) => a >> b),
};
const OPERATORS: Record<string, Reference> = {
  ...UNARY,
  ...WITH_SMALL_SECOND,
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  FoldAdd: (a, b) => a + b,
  FoldMul: (a, b) => a * b,
  Div: (a, b) => (b ? a / b : undefined),
  Rem: (a, b) => (b ? a % b : undefined),
  DivFloor: rounded(-1n),
  DivCeil: rounded(1n),
  Mod: (a, b) => (b ? a - b * (rounded(-1n)(a, b) ?? 0n) : undefined),
  PartialDiv: (a, b) => (b && a % b === 0n ? a / b : undefined),
  Min: (a, b) => (a <= b ? a : b),
  Max: (a, b) => (a >= b ? a : b),
  Gcd: gcd,
  BitAnd: unsigned((a, b) => a & b),
  BitOr: unsigned((a, b) => a | b),
  BitXor: unsigned((a, b) => a ^ b),
  Cmp: (a, b) => Math.sign(Number(a - b)),
  IsLess: (a, b) => a < b,
  IsLessOrEqual: (a, b) => a <= b,
  IsEqual: (a, b) => a === b,
  IsNotEqual: (a, b) => a !== b,
  IsGreater: (a, b) => a > b,
  IsGreaterOrEqual: (a, b) => a >= b,
};

const EDGES = [2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 64n, 2n ** 128n, 1000n, 10n ** 15n].flatMap((edge) => [
  edge - 1n,
  edge,
  edge + 1n,
]);
const MAX_SAFE = 2n ** 53n - 1n;
// Consecutive Fibonacci numbers are Euclid's worst case.
const SLOWEST_GCD = Array.from({ length: 238 }).reduce<bigint[]>(([a, b]) => [a + b, a], [1n, 1n]);

function operandPairs(operator: string, random: Random) {
  const operand = () =>
    random.pick([1n, 1n, -1n]) *
    random.pick([
      BigInt(random.below(13)),
      random.pick(EDGES),
      random.digits(1 + random.below(9)),
      random.digits(1 + random.below(24)),
    ]);
  const second = () =>
    operator in WITH_SMALL_SECOND && random.below(8) ? BigInt(random.below(random.pick([4, 70, 170]))) : operand();
  const small = [-2n, -1n, 0n, 1n, 2n].flatMap((a) => [-1n, 0n, 1n, 53n].map((b) => [a, b]));
  const extremes = [
    SLOWEST_GCD,
    [9n, 999999999999n],
    [10n ** 50n - 1n, 10n ** 50n - 1n],
    [10n ** 50n - 1n, 1n],
    [MAX_SAFE, 1n],
    [-MAX_SAFE, 1n],
    [10n ** 50n, 1n],
    [2n ** 4096n - 1n, 1n],
    [3n, 2n ** 4000n],
  ];
  return [...small, ...extremes, ...Array.from({ length: 40 }, () => [operand(), second()])].map(([a, b]) => [
    a,
    operator in UNARY ? 0n : b,
  ]);
}

const expectType = (type: string, members: unknown[]) =>
  `{ const same: Same<lib.${type}, ${members.join(" | ") || "never"}> = true; }`;

/** Pure types have a loop of their own for each length of a short operand. Nines and zeros make carries and bad guesses. */
function shortCases(random: Random) {
  const operand = (length: number) =>
    random.pick([
      random.digits(length),
      random.digits(length),
      10n ** BigInt(length) - 1n,
      10n ** BigInt(length - 1),
      2n * 10n ** BigInt(length - 1) - 1n,
    ]);
  const lengths = Array.from({ length: 15 }, (_, index) => index + 1);
  return ["Add", "Sub", "Mul", "Div", "Rem"].flatMap((operator) =>
    lengths.flatMap((first) =>
      lengths.flatMap((second) => {
        const [a, b] = [operand(first), operand(second)];
        const result = OPERATORS[operator](a, b) as bigint;
        return result > MAX_SAFE ? [] : expectType(`${operator}<${a}, ${b}>`, [result]);
      }),
    ),
  );
}

function unionCases(random: Random) {
  const union = () => Array.from({ length: 3 }, () => random.pick([1n, -1n]) * BigInt(1 + random.below(70)));
  return ["Add", "Div", "DivFloor", "DivCeil", "Mod", "IsLess", "IsUnsigned", "IsNonZero", "IsPowerOfTwo"].flatMap(
    (operator) =>
      Array.from({ length: 5 }, () => {
        const [firsts, seconds] = [[...union(), ...random.pick([[], [0n]])], union()];
        const operands = (operator in UNARY ? [firsts] : [firsts, seconds]).map((members) => members.join(" | "));
        const results = firsts.flatMap((a) => seconds.map((b) => OPERATORS[operator](a, b)));
        return expectType(`${operator}<${operands.join(", ")}>`, results);
      }),
  );
}

function rangeCases(random: Random) {
  const starts = [0n, 1n, -1n, -10n, -25n, 95n, -1005n, MAX_SAFE - 130n, -MAX_SAFE, 2n ** 64n, -(2n ** 64n)];
  const spans = starts.flatMap((from) => [-1, 0, 1, 10, random.below(130)].map((size) => [from, size] as const));
  return [
    ...[...spans, [-4321n, 10_000] as const].map(([from, size]) => {
      const suffix = abs(from) < MAX_SAFE && random.below(4) ? "" : "n";
      const members = Array.from({ length: size }, (_, index) => `${from + BigInt(index)}${suffix}`);
      return expectType(`Range<${from}${suffix}, ${from + BigInt(size)}${suffix}>`, members);
    }),
    expectType("Range<0 | 5, 2 | 7>", [0, 1, 2, 3, 4, 5, 6]),
    expectType("Range<1, 3n>", [1, 2]),
    expectType("Range<0, number>", ["number"]),
    expectType("Range<0, 10001>", [`lib.Undefined<"the range has more than 10,000 members">`]),
    expectType("Range<0.5, 3>", [`lib.Undefined<"an operand is not an integer">`]),
    expectType("Mul<number & { unit: 1 }, 3>", ["number"]),
    expectType("Div<6, any>", ["number"]),
    expectType("IsLess<lib.Range<0, 99>, lib.Range<99, 199>>", [true]),
    expectType("Add<1.5, never>", [`lib.Undefined<"an operand is not an integer">`]),
    expectType("IsUnsigned<never>", ["boolean"]),
    expectType("IsNonZero<number>", ["boolean"]),
  ];
}

/** One line for each case, which fails to compile unless the result is exactly the expected type. */
function program(pastBound: bigint, stride: number) {
  const random = new Random(1);
  const lines = Object.entries(OPERATORS).flatMap(([operator, reference]) =>
    operandPairs(operator, random).map(([a, b], index) => {
      const [first, second] = [a, b].map((value) =>
        abs(value) <= MAX_SAFE && random.below(3) ? `${value}` : `${value}n`,
      );
      const result = abs(a) < pastBound && abs(b) < pastBound ? reference(a, b) : undefined;
      const suffix = typeof result === "bigint" && first.endsWith("n") ? "n" : "";
      const isDefined =
        typeof result === "bigint" ? abs(result) < (suffix ? pastBound : MAX_SAFE + 1n) : result !== undefined;
      const type = `lib.${operator}<${operator in UNARY ? first : operator.startsWith("Fold") ? `[${first}, ${second}]` : `${first}, ${second}`}>`;
      return `const ${operator}${index}: ${isDefined ? `Same<${type}, ${result}${suffix}>` : `IsUndefined<${type}>`} = true;`;
    }),
  );
  return `import type * as lib from "secretally";
${SAME}
type IsUndefined<T> = [T] extends [never] ? false : 0 extends 1 & T ? false : [T] extends [lib.Undefined] ? true : false;
const longFold: Same<lib.FoldAdd<[${"1, ".repeat(1500)}]>, 1500> = true;
${[...lines.filter((_, index) => index % stride === 0), ...shortCases(random), ...unionCases(random), ...rangeCases(random)].join("\n")}`;
}

const OURS = { ...PLUGIN, rules: { "undefined-arithmetic": "off" } };
/** A checker that exists before our transformer runs has no shortcuts. */
const EARLY = { transform: "./early.cjs", transformProgram: true };
const EARLY_FILE = { "early.cjs": "module.exports = (program) => (program.getTypeChecker(), program);" };

test.each([
  ["the native shortcuts", 6, "tspc", [OURS], 2n ** 4096n],
  ["the oracle alone", 6, "tspc", [EARLY, OURS], 2n ** 4096n],
  ["pure types on 5", 5, "tsc", [], 10n ** 50n],
  ["pure types on 6", 6, "tsc", [], 10n ** 50n],
  ["pure types on 7", 7, "tsc", [], 10n ** 50n],
] as const)("BigInt agrees with %s", async (_, version, compiler, plugins, pastBound) => {
  // Pure types are slow on 5 and 6, so one of them takes a sample.
  const text = program(pastBound, version === 5 ? 5 : 1);
  const options = { noEmit: true, types: [], lib: ["es2023", "esnext.disposable"], skipLibCheck: false, plugins };
  const project = new Project({ ...EARLY_FILE, "main.ts": text, "tsconfig.json": tsconfig(options) }, version);
  const { status, stdout } = await project[compiler]("--skipDefaultLibCheck");
  expect(
    parseDiagnostics(stdout).map(
      ({ file, line, code }) => `${file} TS${code} ${text.split("\n")[line - 1].slice(0, 200)}`,
    ),
  ).toEqual([]);
  expect(status).toBe(0);
});

test.each([5, 6] as const)(
  "on %i a shortcut spares the checker its instantiations, where it can go in",
  async (version) => {
    const sums = Array.from(
      { length: 200 },
      (_, n) => `const sum${n}: Add<${1000 + n}, ${3000 + n}> = ${4000 + 2 * n};`,
    );
    const main = `import type { Add, Pow } from "secretally";\nconst past50Digits: Pow<-2n, 201> = ${(-2n) ** 201n}n;\n${sums.join("\n")}`;
    const count = `const ts = require("typescript");
const { installOracle } = require("../node_modules/secretally/dist/analysis/evaluator/oracle.js");
for (const isEarly of [true, false]) {
  const program = ts.createProgram(["main.ts"], { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, lib: ["lib.es5.d.ts"], types: [] });
  // The early checker also stands in for 5.5, which lacks this method.
  if (isEarly) delete program.getTypeChecker().getBigIntLiteralType;
  installOracle(ts, program);
  console.log(program.getSemanticDiagnostics(program.getSourceFile("main.ts")).length, program.getInstantiationCount());
}`;
    const { stdout } = await new Project({ "main.ts": main, "count.cjs": count }, version).node("count.cjs");
    const [oracleErrors, oracle, shortcutErrors, shortcut] = stdout.split(/\s/).map(Number);
    expect([oracleErrors, shortcutErrors]).toEqual([0, 0]);
    expect(shortcut * 5).toBeLessThan(oracle);
  },
);
