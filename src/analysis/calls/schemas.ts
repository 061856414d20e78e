// Fills in a model's `#literals` from the type of the schema that is called.
//
//   z.object({ mode: z.enum(["live", "test"]), key: z.string() }).parse(input);    // `input.mode`

import type { Node, Type } from "../compiler/compiler.js";
import type { Behaviour, Source } from "../models/model.js";
import type { Context } from "../program/context.js";
import { isAccess } from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { facetsOf } from "../types/types.js";

const LITERALS = ".#literals";
/** A schema may be recursive. */
const MAX_DEPTH = 4;

function partsOf({ compiler }: Context, type: Type): [key: string, type: Type][] {
  if (compiler.isArrayLike(type)) return compiler.typeArgumentsOf(type).map((element) => ["*", element]);
  const fields = compiler.propertiesOf(type).filter(({ flags }) => !(flags & compiler.symbolFlags.Method));
  return [
    ...fields.map((field): [string, Type] => [field.name, compiler.typeOfSymbol(field)]),
    ...compiler.indexTypesOf(type).map((value): [string, Type] => ["*", value]),
  ];
}

function literalsIn(cx: Context, type: Type, source: Source, depth: number): Source[] {
  const { StringLiteral, Object: ObjectFlag } = cx.compiler.typeFlags;
  return facetsOf(cx, type).flatMap((facet) => {
    if (facet.flags & StringLiteral) return source;
    const parts = facet.flags & ObjectFlag && depth < MAX_DEPTH ? partsOf(cx, facet) : [];
    return parts.flatMap(([key, part]) => literalsIn(cx, part, `${source}.${key}`, depth + 1));
  });
}

export function withLiterals(cx: Context, behaviour: Behaviour, callee: Node | undefined): Behaviour {
  const { holds } = behaviour;
  if (!holds?.some(({ from }) => from.some((source) => source.endsWith(LITERALS)))) return behaviour;
  const inputs = callee && isAccess(cx.K, callee) ? propertiesNamed(cx, typeOf(cx, callee.expression), "_input") : [];
  const filledIn = (source: Source): Source[] =>
    inputs.flatMap((input) => literalsIn(cx, cx.compiler.typeOfSymbol(input), source.slice(0, -LITERALS.length), 0));
  const sourcesOf = (from: readonly Source[]): Source[] => [
    ...new Set(from.flatMap((source) => (source.endsWith(LITERALS) ? filledIn(source) : source))),
  ];
  return { ...behaviour, holds: holds.map((holding) => ({ ...holding, from: sourcesOf(holding.from) })) };
}
