// Proves that a generic secret has exposures left, from the bounds that `Where` states for it.

import type { Node, Type } from "../compiler/compiler.js";
import { idOf, type Context } from "../program/context.js";
import { libraryNameOf } from "../program/library.js";
import { isFunction, unwrap } from "../syntax/syntax.js";
import { typeOf } from "./expression-types.js";
import { alternativesOf, numeralOf, wrappersOf } from "./types.js";

/** A sum of unknown numbers, each with its factor. The constant part is under `""`. */
type Sum = ReadonlyMap<string, number>;

/** An operator's name and operands. */
type Claim = readonly [name: unknown, a: Type, b?: Type];

const constant = (value: number): Sum => new Map([["", value]]);

function combine(first: Sum, factor: number, second: Sum): Sum {
  const sum = new Map(first);
  for (const [key, times] of second) sum.set(key, (sum.get(key) ?? 0) + factor * times);
  return new Map([...sum].filter(([, times]) => times));
}

/** An unresolved operator is a conditional type over `[A, B, name]`. */
function operatorOf({ compiler }: Context, type: Type): Claim | undefined {
  const checked = compiler.checkTypeOf(type);
  const [a, b, name] = checked ? compiler.typeArgumentsOf(checked) : [];
  return a && name && [compiler.literalOf(name), a, b];
}

function sumOf(cx: Context, type: Type): Sum {
  const value = numeralOf(cx, type);
  if (typeof value === "number") return constant(value);
  const [name, a, b] = operatorOf(cx, type) ?? [];
  if (!a || !b || typeof name !== "string") return new Map([[String(idOf(type)), 1]]);
  const [first, second] = [sumOf(cx, a), sumOf(cx, b)];
  if (name === "Add" || name === "Sub") return combine(first, name === "Add" ? 1 : -1, second);
  // One operator on the same operands can be several types, as each alias makes its own.
  return new Map([[JSON.stringify([name, [...first], [...second]]), 1]]);
}

/** An unresolved `Where` has the constraint `Given<claim>`. What only one member of a union states is not known. */
function claimsIn(cx: Context, type: Type): Claim[] {
  const { compiler } = cx;
  const { Intersection, Instantiable, Object: ObjectType } = compiler.typeFlags;
  if (type.flags & Intersection) return compiler.membersOf(type).flatMap((member) => claimsIn(cx, member));
  const bound = type.flags & Instantiable ? compiler.constraintOf(type) : undefined;
  if (bound) return bound.flags & Instantiable ? [] : claimsIn(cx, bound);
  const symbol = type.flags & ObjectType ? compiler.symbolOfType(type) : undefined;
  const [claim] = symbol && libraryNameOf(cx, symbol) === "Given" ? compiler.typeArgumentsOf(type) : [];
  const [name, a, b] = claim ? compiler.typeArgumentsOf(claim) : [];
  return name && a ? [[compiler.literalOf(name), a, b]] : [];
}

/** Callers have proved the bounds on every parameter that they cannot leave out. */
function claimsAround(cx: Context, place: Node): Claim[] {
  const claims: Claim[] = [];
  for (let node = place.parent as Node | undefined; node; node = node.parent) {
    for (const { type, questionToken, initializer } of isFunction(cx.K, node) ? node.parameters : []) {
      if (type && !questionToken && !initializer) claims.push(...claimsIn(cx, cx.compiler.typeOfTypeNode(type)));
    }
  }
  return claims;
}

/** For each comparison, the multiples of A − B that it puts at or above a least value. */
const COMPARISONS = new Map<unknown, readonly (readonly [factor: number, least: number])[]>([
  ["IsLess", [[-1, 1]]],
  ["IsLessOrEqual", [[-1, 0]]],
  ["IsGreater", [[1, 1]]],
  ["IsGreaterOrEqual", [[1, 0]]],
  ["IsUnsigned", [[1, 0]]],
  [
    "IsEqual",
    [
      [1, 0],
      [-1, 0],
    ],
  ],
  ["IsPowerOfTwo", [[1, 1]]],
]);

/** The sums that a claim shows not to be negative. */
function factsFrom(cx: Context, [name, a, b]: Claim, limit: Type): Sum[] {
  const difference = combine(sumOf(cx, a), -1, b ? sumOf(cx, b) : constant(0));
  // A limit is never negative.
  const comparison = COMPARISONS.get(name === "IsNonZero" && a === limit ? "IsGreater" : name) ?? [];
  return comparison.map(([factor, least]) => combine(constant(-least), factor, difference));
}

/** Whether one `Where`, on the receiver or on a parameter around it, leaves `wanted` exposures between the counts. */
export function isStatedToHave(cx: Context, receiver: Node, limit: Type, count: Type, wanted: number): boolean {
  // A cast proves nothing.
  const own = alternativesOf(cx, typeOf(cx, unwrap(cx.K, receiver))).filter((type) => wrappersOf(cx, type).length);
  const spare = combine(combine(sumOf(cx, limit), -1, sumOf(cx, count)), -1, constant(wanted));
  const suffices = (claim: Claim): boolean =>
    factsFrom(cx, claim, limit).some((fact) => [...combine(spare, -1, fact)].every(([key, n]) => !key && n > 0));
  return (
    (own.length > 0 && own.every((type) => claimsIn(cx, type).some(suffices))) ||
    claimsAround(cx, receiver).some(suffices)
  );
}
