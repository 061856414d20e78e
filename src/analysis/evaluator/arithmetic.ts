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
};

/** A value, or the reason why there is none. */
export type Outcome = Numeral | boolean | string;

type Operation = (a: bigint, b: bigint) => bigint | number | boolean | string;

const MAX_BITS = 4096n;
const PAST_BIGINT = 1n << MAX_BITS;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const abs = (a: bigint): bigint => (a < 0n ? -a : a);
const bitLength = (a: bigint): bigint => (a ? BigInt(a.toString(2).length) : 0n);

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
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: dividing((a, b) => a / b),
    rem: dividing((a, b) => a % b),
    partialDiv: dividing((a, b) => (a % b ? reasons.inexact : a / b)),
    min: (a, b) => (a < b ? a : b),
    max: (a, b) => (a > b ? a : b),
    neg: (a) => -a,
    abs,
    pow: power,
    gcd,
    sqrt: unsigned(root),
    log2: unsigned((a) => (a ? bitLength(a) - 1n : reasons.logarithmOfZero)),
    len: unsigned(bitLength),
    bitAnd: unsigned((a, b) => a & b),
    bitOr: unsigned((a, b) => a | b),
    bitXor: unsigned((a, b) => a ^ b),
    shl: unsigned((a, b) => a << (b > MAX_BITS ? MAX_BITS : b)),
    shr: unsigned((a, b) => a >> b),
    cmp: (a, b) => Number(a > b) - Number(a < b),
    isLess: (a, b) => a < b,
    isLessOrEqual: (a, b) => a <= b,
    isEqual: (a, b) => a === b,
    isNotEqual: (a, b) => a !== b,
    isGreater: (a, b) => a > b,
    isGreaterOrEqual: (a, b) => a >= b,
  }),
);

function faultOf(operand: Numeral): string | undefined {
  if (typeof operand === "bigint") return abs(operand) < PAST_BIGINT ? undefined : reasons.tooManyBits;
  if (Math.abs(operand) > Number.MAX_SAFE_INTEGER) return reasons.unsafeOperand;
  return Number.isInteger(operand) ? undefined : reasons.fraction;
}

/** Applies an operation such as `"add"`; `undefined` for a name that is none. A unary one ignores `b`. */
export function evaluate(name: string, a: Numeral, b: Numeral): Outcome | undefined {
  const operation = operations.get(name);
  if (!operation) return undefined;
  const result = faultOf(a) ?? faultOf(b) ?? operation(BigInt(a), BigInt(b));
  if (typeof result !== "bigint") return result;
  if (typeof a === "bigint") return abs(result) < PAST_BIGINT ? result : reasons.tooManyBits;
  return abs(result) <= MAX_SAFE ? Number(result) : reasons.unsafeResult;
}
