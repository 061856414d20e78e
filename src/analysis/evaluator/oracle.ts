// Native arithmetic. Every use of the checker's internals for it stands in this file.

import type ts from "typescript";
import { libraryModuleOf } from "../program/library.js";
import { answer } from "./questions.js";
import type { TypeScript } from "../compiler/classic.js";

interface TransientSymbol extends ts.Symbol {
  links?: { type?: ts.Type };
}

interface CheckerInternals {
  createSymbol?: (flags: number, name: string) => TransientSymbol;
  getBigIntLiteralType?: (value: ts.PseudoBigInt) => ts.Type;
}

type Checker = Omit<ts.TypeChecker, keyof CheckerInternals> & Required<CheckerInternals>;
type Members = Map<string, ts.Symbol>;

function hasInternals(checker: Omit<ts.TypeChecker, keyof CheckerInternals> & CheckerInternals): checker is Checker {
  return !!checker.getBigIntLiteralType && !!checker.createSymbol?.(0, "probe").links;
}

function literalType(checker: Checker, value: number | bigint | boolean | string): ts.Type {
  if (typeof value === "number") return checker.getNumberLiteralType(value);
  if (typeof value === "string") return checker.getStringLiteralType(value);
  if (typeof value === "bigint") {
    return checker.getBigIntLiteralType({ negative: value < 0n, base10Value: String(value < 0n ? -value : value) });
  }
  const fresh = value ? checker.getTrueType() : checker.getFalseType();
  return (fresh as ts.FreshableType).regularType;
}

/** Members that are made when they are asked for. The checker keeps the answers, so this keeps none. */
class Answers extends Map<string, ts.Symbol> {
  constructor(
    declared: Members,
    private readonly checker: Checker,
    private readonly propertyFlags: ts.SymbolFlags,
  ) {
    super(declared);
  }

  override get(question: string): ts.Symbol | undefined {
    const value = question === "plugin" || answer(question);
    if (value === undefined) return super.get(question);
    const property = this.checker.createSymbol(this.propertyFlags, question);
    if (property.links) property.links.type = literalType(this.checker, value);
    return property;
  }
}

/**
 * Makes each copy of `Oracle` in the program answer. Call it before anything is checked. Where the checker lacks
 * the internals, nothing changes and pure types give the results.
 */
export function installOracle(typescript: TypeScript, program: ts.Program): void {
  for (const file of program.getSourceFiles()) {
    if (libraryModuleOf(file.fileName, () => file) !== "oracle") continue;
    const checker = program.getTypeChecker();
    const declaration = file.statements.find(typescript.isInterfaceDeclaration);
    if (!declaration || !hasInternals(checker)) return;
    const oracle = checker.getTypeAtLocation(declaration.name) as ts.Type & { members?: Members };
    checker.getPropertiesOfType(oracle);
    if (oracle.members instanceof Map && !(oracle.members instanceof Answers)) {
      oracle.members = new Answers(oracle.members, checker, typescript.SymbolFlags.Property);
    }
  }
}
