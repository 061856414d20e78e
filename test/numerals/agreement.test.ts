// BigInt, the native route and pure types must agree on every operator.

import { expect, test } from "vitest";
import { parseDiagnostics, Project, tsconfig, type Version } from "../support/project.js";
import { Random } from "../support/random.js";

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

const UNARY: Record<string, Reference> = {
  Neg: (a) => -a,
  Abs: abs,
  Sqrt: unsigned(sqrt),
  Len: unsigned(bits),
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
  ];
  return [...small, ...extremes, ...Array.from({ length: 40 }, () => [operand(), second()])].map(([a, b]) => [
    a,
    operator in UNARY ? 0n : b,
  ]);
}

/** One line for each case, which fails to compile unless the result is exactly the expected type. */
function program(pastBound: bigint) {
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
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type IsUndefined<T> = [T] extends [never] ? false : 0 extends 1 & T ? false : [T] extends [lib.Undefined] ? true : false;
const longFold: Same<lib.FoldAdd<[${"1, ".repeat(1500)}]>, 1500> = true;
${lines.join("\n")}`;
}

test.each([
  ["the native route", 6, "tspc", 2n ** 4096n],

  ["pure types on 6", 6, "tsc", 10n ** 50n],
  ["pure types on 7", 7, "tsc", 10n ** 50n],
] as const)("BigInt agrees with %s", async (_, version: Version, compiler, pastBound) => {
  const text = program(pastBound);
  const project = new Project(
    {
      "main.ts": text,
      "tsconfig.json": tsconfig(
        { noEmit: true, types: [], skipLibCheck: false, skipDefaultLibCheck: true },
        { rules: { "undefined-arithmetic": "off" } },
      ),
    },
    version,
  );
  const { status, stdout } = await project[compiler]();
  expect(
    parseDiagnostics(stdout).map(
      ({ file, line, code }) => `${file} TS${code} ${text.split("\n")[line - 1].slice(0, 200)}`,
    ),
  ).toEqual([]);
  expect(status).toBe(0);
});

test.each([
  [6, "tspc"],
  [7, "tsc"],
] as const)(
  "generic arithmetic resolves through a declaration file that TypeScript %i emitted",
  async (version, compiler) => {
    const project = new Project(
      {
        "lib/index.ts": `import { Secret, type Add } from "secretally";
declare function next<N extends number>(n: N): Add<N, 1>;
export const twice = <N extends number>(n: N) => next(next(n));
export const spendOne = (key: Secret<string, 3>) => key.exposeSecret((k) => k.length)[0];
export const convert = <M extends number>(key: Secret<string, M, 1>) => key.toRuntime();`,
        "lib/tsconfig.json": tsconfig({ declaration: true, outDir: "../built" }),
        "main.ts": `import { convert, spendOne, twice } from "./built/index.js";
import { Secret } from "secretally";
export const seven: 7 = twice(5);
export const two: 2 = convert(spendOne(Secret.new("k", 3))).limit;`,
        "tsconfig.json": tsconfig({ noEmit: true }, {}, { files: ["main.ts"] }),
      },
      version,
    );
    expect(await project[compiler]("-p", "lib")).toMatchObject({ status: 0, stdout: "" });
    expect(await project[compiler]()).toMatchObject({ status: 0, stdout: "" });
  },
);
