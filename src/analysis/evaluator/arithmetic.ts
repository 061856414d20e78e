import type { Numeral, Reasons } from "../../numerals/numeral.js";

export const reasons: Reasons = {
  divisionByZero: "division by zero",
  inexact: "the division leaves a remainder",
  fraction: "an operand is not an integer",
  unsafeOperand: "a number operand is past 2^53 - 1",
  unsafeResult: "the result is past 2^53 - 1",
  tooManyBits: "a bigint is past 4096 bits",
  negativeExponent: "the exponent is negative",
  negativeOperand: "an operand is negative",
  logarithmOfZero: "the logarithm of zero",
  tooManyDigits: "a bigint is past 50 digits, the bound of pure types",
  longRange: "the range has more than 10,000 members",
};

/** A value, the members of a union, or the reason why there is none. */
export type Outcome = Numeral | Numeral[] | boolean | string;

type Operation = (a: bigint, b: bigint) => bigint | bigint[] | number | boolean | string;

const MAX_BITS = 4096n;
const PAST_BIGINT = 1n << MAX_BITS;
const MAX_RANGE = 10_000n;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const abs = (a: bigint): bigint => (a < 0n ? -a : a);
const bitLength = (a: bigint): bigint => (a ? BigInt(a.toString(2).length) : 0n);
const modulo = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

export const isPowerOfTwo = (a: bigint): boolean => a > 0n && (a & -a) === a;

function power(base: bigint, exponent: bigint): bigint | string {
  if (abs(base) === 1n) return exponent % 2n ? base : 1n;
  if (exponent < 0n) return reasons.negativeExponent;
  if (base === 0n) return exponent ? 0n : 1n;
  return (bitLength(abs(base)) - 1n) * exponent > MAX_BITS ? PAST_BIGINT : base ** exponent;
}

function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return abs(a);
}

function root(a: bigint): bigint {
  let guess = 1n << (bitLength(a) / 2n + 1n);
  while (guess * guess > a) guess = (guess + a / guess) / 2n;
  return guess;
}

function range(from: bigint, to: bigint): bigint[] | string {
  if (to - from > MAX_RANGE) return reasons.longRange;
  return Array.from({ length: to > from ? Number(to - from) : 0 }, (_, index) => from + BigInt(index));
}

const dividing =
  (operation: Operation): Operation =>
  (a, b) =>
    b ? operation(a, b) : reasons.divisionByZero;

const unsigned =
  (operation: Operation): Operation =>
  (a, b) =>
    a < 0n || b < 0n ? reasons.negativeOperand : operation(a, b);

const operations = new Map<string, Operation>(
  Object.entries<Operation>({
    Add: (a, b) => a + b,
    Sub: (a, b) => a - b,
    Mul: (a, b) => a * b,
    Div: dividing((a, b) => a / b),
    Rem: dividing((a, b) => a % b),
    DivFloor: dividing((a, b) => (a - modulo(a, b)) / b),
    DivCeil: dividing((a, b) => (a - modulo(a, -b)) / b),
    Mod: dividing(modulo),
    PartialDiv: dividing((a, b) => (a % b ? reasons.inexact : a / b)),
    Min: (a, b) => (a < b ? a : b),
    Max: (a, b) => (a > b ? a : b),
    Neg: (a) => -a,
    Abs: abs,
    Pow: power,
    Gcd: gcd,
    Sqrt: unsigned(root),
    Log2: unsigned((a) => (a ? bitLength(a) - 1n : reasons.logarithmOfZero)),
    Len: unsigned(bitLength),
    BitAnd: unsigned((a, b) => a & b),
    BitOr: unsigned((a, b) => a | b),
    BitXor: unsigned((a, b) => a ^ b),
    Shl: unsigned((a, b) => a << (b > MAX_BITS ? MAX_BITS : b)),
    Shr: unsigned((a, b) => a >> b),
    Range: range,
    Cmp: (a, b) => Number(a > b) - Number(a < b),
    IsLess: (a, b) => a < b,
    IsLessOrEqual: (a, b) => a <= b,
    IsEqual: (a, b) => a === b,
    IsNotEqual: (a, b) => a !== b,
    IsGreater: (a, b) => a > b,
    IsGreaterOrEqual: (a, b) => a >= b,
    IsUnsigned: (a) => a >= 0n,
    IsNonZero: (a) => a !== 0n,
    IsPowerOfTwo: isPowerOfTwo,
  }),
);

function faultOf(operand: Numeral): string | undefined {
  if (typeof operand === "bigint") return abs(operand) < PAST_BIGINT ? undefined : reasons.tooManyBits;
  if (Math.abs(operand) > Number.MAX_SAFE_INTEGER) return reasons.unsafeOperand;
  return Number.isInteger(operand) ? undefined : reasons.fraction;
}

/** Applies an operation such as `"Add"`; `undefined` for a name that is none. A unary one ignores `b`. */
export function evaluate(name: string, a: Numeral, b: Numeral): Outcome | undefined {
  const operation = operations.get(name);
  if (!operation) return undefined;
  const result = faultOf(a) ?? faultOf(b) ?? operation(BigInt(a), BigInt(b));
  if (Array.isArray(result)) return typeof a === "bigint" ? result : result.map(Number);
  if (typeof result !== "bigint") return result;
  if (typeof a === "bigint") return abs(result) < PAST_BIGINT ? result : reasons.tooManyBits;
  return abs(result) <= MAX_SAFE ? Number(result) : reasons.unsafeResult;
}
