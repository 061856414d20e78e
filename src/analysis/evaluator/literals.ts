// Finds a number by the id of its literal type. The checker keeps no such index, so types are noted as they are made.

import type ts from "typescript";
import type { TypeScript } from "../compiler/classic.js";

type TypeConstructor = new (checker: object, flags: number) => ts.Type;

interface Allocator {
  getTypeConstructor?: () => TypeConstructor;
}

export const idOfType = (type: ts.Type): number | undefined => (type as { id?: number }).id;

export class Literals {
  /** A type gets its id and its value only after it is made. */
  readonly unread: ts.Type[] = [];
  private readonly values = new Map<number | undefined, number>();

  numberWithId(id: number | undefined): number | undefined {
    for (let type = this.unread.pop(); type; type = this.unread.pop()) {
      this.values.set(idOfType(type), (type as ts.NumberLiteralType).value);
    }
    return this.values.get(id);
  }
}

const literalsByChecker = new WeakMap<object, Literals>();
const recorders = new WeakSet<Allocator>();

/** Has every checker that is made from now on note its number literals. The types themselves are as they were. */
export function recordLiterals(typescript: TypeScript): void {
  const allocator = (typescript as { objectAllocator?: Allocator }).objectAllocator;
  if (!allocator?.getTypeConstructor || recorders.has(allocator)) return;
  recorders.add(allocator);
  const Original = allocator.getTypeConstructor();
  const { NumberLiteral } = typescript.TypeFlags;
  function Recording(checker: object, flags: ts.TypeFlags): ts.Type {
    const type = new Original(checker, flags);
    if (flags !== NumberLiteral) return type;
    let literals = literalsByChecker.get(checker);
    if (!literals) literalsByChecker.set(checker, (literals = new Literals()));
    literals.unread.push(type);
    return type;
  }
  Recording.prototype = Original.prototype as object;
  Reflect.set(allocator, "getTypeConstructor", () => Recording);
}

/** A checker's literals, if it is seen to note them. */
export function literalsOf(checker: ts.TypeChecker): Literals | undefined {
  const zero = checker.getNumberLiteralType(0);
  const literals = literalsByChecker.get(checker);
  return literals?.numberWithId(idOfType(zero)) === 0 ? literals : undefined;
}
