// Which fields of a secret object cannot hold text or bytes.

import type { Node, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { is } from "../syntax/syntax.js";
import { facetsOf, isScalar, presentAlternativesOf, wrapperOf } from "./types.js";

/** One string literal that was inferred from a value is that value. Several, or one that is declared, are a choice. */
export function isHarmless(cx: Context, type: Type, declarations: () => readonly Node[]): boolean {
  const { compiler, K } = cx;
  const { StringLiteral, EnumLike, Object: ObjectFlag } = compiler.typeFlags;
  const alternatives = presentAlternativesOf(cx, type);
  const isChoice = (): boolean =>
    alternatives.length > 1 ||
    declarations().every((member) => !is(member, K.PropertyAssignment) && !is(member, K.ShorthandPropertyAssignment));
  return alternatives.every((member) => {
    if (member.flags & (StringLiteral | EnumLike)) return isChoice();
    if (member.flags & ObjectFlag) return compiler.symbolOfType(member)?.name === "Date" || !!wrapperOf(cx, member);
    return isScalar(cx, member);
  });
}

/** Whether an object has nothing else but harmless fields. */
export function isHarmlessWithout(cx: Context, type: Type, except: readonly string[]): boolean {
  const { compiler } = cx;
  return facetsOf(cx, type).every(
    (facet) =>
      !!(facet.flags & compiler.typeFlags.Object) &&
      !compiler.indexTypesOf(facet).length &&
      compiler.propertiesOf(facet).some(({ name }) => except.includes(name)) &&
      compiler
        .propertiesOf(facet)
        .every(
          (field) =>
            except.includes(field.name) ||
            isHarmless(cx, compiler.typeOfSymbol(field), () => compiler.declarationsOf(field)),
        ),
  );
}
