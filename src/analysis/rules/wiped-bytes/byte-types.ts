// Which types have memory that a wipe fills with zeros.

import type { Type } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { propertiesNamed } from "../../types/expression-types.js";
import { facetsOf } from "../../types/types.js";

const BYTES = /^(?:Buffer|DataView|(?:Shared)?ArrayBuffer(?:View)?|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/;
const COLLECTIONS = /^(?:Readonly)?(?:Array|Map|Set)$/;
/** A generic type may give new types without end. */
const MAX_DEPTH = 4;

function objectFacetsOf(cx: Context, type: Type): Type[] {
  return facetsOf(cx, type).filter(({ flags }) => flags & cx.compiler.typeFlags.Object);
}

export function isBytes(cx: Context, type: Type, pattern = BYTES): boolean {
  return objectFacetsOf(cx, type).some((facet) => pattern.test(cx.compiler.symbolOfType(facet)?.name ?? ""));
}

/** As at run time, an instance of a class gives up its parts only through `[zeroize]`. */
function wipedPartsOf({ compiler }: Context, type: Type): readonly Type[] {
  const symbol = compiler.symbolOfType(type);
  if (compiler.isTuple(type) || COLLECTIONS.test(symbol?.name ?? "")) return compiler.typeArgumentsOf(type);
  const properties = compiler.propertiesOf(type);
  const isInstance = !!symbol && !!(symbol.flags & compiler.symbolFlags.Class);
  if (isInstance && !properties.some(({ name }) => name.includes("@zeroize"))) return [];
  const fields = properties.filter(({ flags }) => !(flags & compiler.symbolFlags.Method));
  return [...fields.map((field) => compiler.typeOfSymbol(field)), ...compiler.indexTypesOf(type)];
}

/** Whether a value is bytes, or has some that are wiped with it. */
export const hasBytes = memoized((cx, type: Type): boolean => {
  const seen = new Set<Type>();
  let level = [type];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const facets = level.flatMap((one) => objectFacetsOf(cx, one)).filter((one) => !seen.has(one) && seen.add(one));
    if (facets.some((facet) => isBytes(cx, facet))) return true;
    level = facets.flatMap((facet) => wipedPartsOf(cx, facet));
  }
  return false;
});

/** The types that a value may have under these keys. `*` is any key. */
export function typesAt(cx: Context, types: readonly Type[], keys: readonly string[]): readonly Type[] {
  const partsOf = (type: Type, key: string): readonly Type[] => {
    const named = propertiesNamed(cx, type, key).map((property) => cx.compiler.typeOfSymbol(property));
    if (named.length || isBytes(cx, type)) return named;
    const facets = objectFacetsOf(cx, type);
    return facets.flatMap((facet) => (key === "*" ? wipedPartsOf(cx, facet) : cx.compiler.indexTypesOf(facet)));
  };
  return keys.reduce((outer, key) => outer.flatMap((type) => partsOf(type, key)), types);
}
