// What native arithmetic needs of the checker that TypeScript 5.5 to 6 have but do not declare.

import type ts from "typescript";
import type { TypeScript } from "../compiler/classic.js";
import type { Outcome } from "./arithmetic.js";

interface TransientSymbol extends ts.Symbol {
  links?: { type?: ts.Type };
}

interface CheckerInternals {
  createSymbol?: (flags: number, name: string) => TransientSymbol;
  getBigIntLiteralType?: (value: ts.PseudoBigInt) => ts.Type;
  getUnionType?: (members: ts.Type[]) => ts.Type;
}

/** Puts outcomes in a checker's own terms. */
export interface Maker {
  type(value: Outcome): ts.Type;
  property(name: string, value: Outcome): ts.Symbol;
}

/** `undefined` for a checker that lacks the internals. */
export function makerFor(
  typescript: TypeScript,
  checker: Omit<ts.TypeChecker, keyof CheckerInternals> & CheckerInternals,
): Maker | undefined {
  const { createSymbol, getBigIntLiteralType, getUnionType } = checker;
  if (!getUnionType || !createSymbol?.(0, "probe").links) return undefined;

  const bigintType = (value: bigint): ts.Type => {
    const [negative, base10Value] = [value < 0n, String(value < 0n ? -value : value)];
    if (getBigIntLiteralType) return getBigIntLiteralType({ negative, base10Value });
    // TypeScript 5.5 makes one only from syntax.
    const file = typescript.createSourceFile("", `type N = ${value}n`, typescript.ScriptTarget.Latest, true);
    return checker.getTypeFromTypeNode((file.statements[0] as ts.TypeAliasDeclaration).type);
  };
  const type = (value: Outcome): ts.Type => {
    if (typeof value === "number") return checker.getNumberLiteralType(value);
    if (typeof value === "string") return checker.getStringLiteralType(value);
    if (typeof value === "bigint") return bigintType(value);
    if (Array.isArray(value)) return getUnionType(value.map(type));
    return ((value ? checker.getTrueType() : checker.getFalseType()) as ts.FreshableType).regularType;
  };
  const property = (name: string, value: Outcome): ts.Symbol => {
    const symbol = createSymbol(typescript.SymbolFlags.Property, name);
    if (symbol.links) symbol.links.type = type(value);
    return symbol;
  };
  return { type, property };
}
