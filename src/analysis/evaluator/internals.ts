// What native arithmetic needs of the checker that TypeScript 5.5 to 6 have but do not declare.

import type ts from "typescript";
import type { Outcome } from "./arithmetic.js";

interface TransientSymbol extends ts.Symbol {
  links?: { type?: ts.Type };
}

interface CheckerInternals {
  createSymbol?: (flags: number, name: string) => TransientSymbol;
  getBigIntLiteralType?: (value: ts.PseudoBigInt) => ts.Type;
  getUnionType?: (members: ts.Type[]) => ts.Type;
}

export type Checker = Omit<ts.TypeChecker, keyof CheckerInternals> & Required<CheckerInternals>;

export function hasInternals(
  checker: Omit<ts.TypeChecker, keyof CheckerInternals> & CheckerInternals,
): checker is Checker {
  return !!checker.getBigIntLiteralType && !!checker.getUnionType && !!checker.createSymbol?.(0, "probe").links;
}

export function typeOfOutcome(checker: Checker, value: Outcome): ts.Type {
  if (typeof value === "number") return checker.getNumberLiteralType(value);
  if (typeof value === "string") return checker.getStringLiteralType(value);
  if (typeof value === "bigint") {
    return checker.getBigIntLiteralType({ negative: value < 0n, base10Value: String(value < 0n ? -value : value) });
  }
  if (Array.isArray(value)) return checker.getUnionType(value.map((member) => typeOfOutcome(checker, member)));
  const fresh = value ? checker.getTrueType() : checker.getFalseType();
  return (fresh as ts.FreshableType).regularType;
}
