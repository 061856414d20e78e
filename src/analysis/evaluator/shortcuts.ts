// Instantiating an operator costs the checker far more than the arithmetic. It looks in a cache first, so the answer
// for two number literals is given there. Everything else goes the long way, to the oracle.

import type ts from "typescript";
import type { TypeScript } from "../compiler/classic.js";
import { evaluate } from "./arithmetic.js";
import type { Maker } from "./internals.js";
import { idOfType, type Literals } from "./literals.js";

type Cache = Map<string, ts.Type>;

/** A key lists the ids of the type arguments, as "7,12", or as "7:2" for 7 and 8. An alias may follow, after "@". */
const KEY = /^(\d+)(?:,(\d+)|(:2))?(?:@|$)/;

function idsIn(key: string): number[] {
  const parts = KEY.exec(key);
  if (!parts) return [];
  const first = Number(parts[1]);
  return parts[2] ? [first, Number(parts[2])] : parts[3] ? [first, first + 1] : [first];
}

class Shortcut extends Map<string, ts.Type> {
  constructor(
    known: Cache,
    private readonly operation: string,
    private readonly make: Maker,
    private readonly literals: Literals,
  ) {
    super(known);
  }

  override get(key: string): ts.Type | undefined {
    const ids = idsIn(key);
    const a = this.literals.numberWithId(ids[0]);
    const b = ids.length > 1 ? this.literals.numberWithId(ids[1]) : 0;
    const value = a === undefined || b === undefined ? undefined : evaluate(this.operation, a, b);
    return typeof value === "number" || typeof value === "boolean" ? this.make.type(value) : super.get(key);
  }
}

/** The checker files the operator itself under its type parameters, which shows whether keys are read correctly. */
function isReadable(cache: unknown, operator: ts.ConditionalType): cache is Cache {
  if (!(cache instanceof Map) || cache instanceof Shortcut) return false;
  const parameters = operator.root.outerTypeParameters?.map(idOfType).join();
  return [...(cache as Cache)].some(([key, type]) => type === operator && idsIn(key).join() === parameters);
}

/** Gives each operator of a copy of operators.ts its shortcut, where the checker's cache is as expected. */
export function installShortcuts(
  typescript: TypeScript,
  checker: ts.TypeChecker,
  make: Maker,
  literals: Literals,
  file: ts.SourceFile,
): void {
  for (const { name } of file.statements.filter(typescript.isTypeAliasDeclaration)) {
    const operator = checker.getTypeAtLocation(name) as ts.ConditionalType;
    if (!(operator.flags & typescript.TypeFlags.Conditional)) continue;
    const { root } = operator;
    if (isReadable(root.instantiations, operator)) {
      root.instantiations = new Shortcut(root.instantiations, name.text, make, literals);
    }
  }
}
