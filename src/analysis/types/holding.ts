// Whether a value of some type has a wrapper inside it.

import type { CompilerSymbol, Type } from "../compiler/compiler.js";
import { perProgram, type Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { hasModifier } from "../syntax/syntax.js";
import { facetsOf, wrapperOf, type WrapperType } from "./types.js";

/** Generic types can unfold without end. */
const MAX_DEPTH = 16;

function isData(cx: Context, property: CompilerSymbol, ownerIsClass: boolean): boolean {
  const { compiler, K } = cx;
  if (property.flags & (compiler.symbolFlags.Method | compiler.symbolFlags.Prototype)) return false;
  if (!ownerIsClass) return true;
  // Nothing can move a private field out, so an instance that keeps its secrets private may be shared.
  if (/^(?:__)?#/.test(property.name)) return false;
  return !compiler
    .declarationsOf(property)
    .some((declaration) => hasModifier(declaration, K.PrivateKeyword) || hasModifier(declaration, K.ProtectedKeyword));
}

/** The types of what an object type contains, under their keys. `holds` says which type arguments are worth a look. */
export function contentsOf(cx: Context, type: Type, holds: (argument: Type) => boolean): [key: string, type: Type][] {
  const { compiler } = cx;
  const { Class, Interface, ValueModule, Enum } = compiler.symbolFlags;
  const symbol = compiler.symbolOfType(type);
  const home = symbol && compiler.declaringFileOf(symbol);
  const isNamed = !!symbol && !!home && !!(symbol.flags & (Class | Interface | ValueModule | Enum));
  const typeArguments = compiler.typeArgumentsOf(type);
  if (isNamed ? compiler.isDefaultLibrary(home) : compiler.isTuple(type)) {
    return typeArguments.map((argument, index) => [`<${index}>`, argument]);
  }
  const isForeign = isNamed && !(topicsOf(cx, home) & SECRETS);
  if (isForeign && !typeArguments.some(holds)) return [];

  // Schema libraries declare members such as `_output` and `~standard` that exist only as types.
  const isPhantom = ({ name }: CompilerSymbol): boolean =>
    isNamed && !compiler.isOwn(home) && /^[_~]/.test(name) && typeArguments.length > 0;
  const properties = compiler
    .propertiesOf(type)
    .filter((property) => !isPhantom(property) && isData(cx, property, !!(symbol && symbol.flags & Class)));
  return [
    ...properties.map((property): [string, Type] => [property.name, compiler.typeOfSymbol(property)]),
    ...compiler.indexTypesOf(type).map((element): [string, Type] => ["[]", element]),
  ];
}

function holding(counts: (wrapper: WrapperType) => boolean): (cx: Context, type: Type) => boolean {
  const verdictsOf = perProgram(() => new Map<Type, boolean>());
  return (cx, root) => {
    const verdicts = verdictsOf(cx);
    const known = verdicts.get(root);
    if (known !== undefined) return known;

    const seen = new Set<Type>();
    const search = (type: Type, depth: number): boolean => {
      const verdict = verdicts.get(type);
      if (verdict !== undefined || seen.has(type) || depth > MAX_DEPTH) return verdict ?? false;
      seen.add(type);
      const deeper = (inner: Type): boolean => search(inner, depth + 1);
      const found = facetsOf(cx, type).some((facet) => {
        if (!(facet.flags & cx.compiler.typeFlags.Object)) return false;
        const wrapper = wrapperOf(cx, facet);
        return wrapper ? counts(wrapper) : contentsOf(cx, facet, deeper).some(([, inner]) => deeper(inner));
      });
      if (found) verdicts.set(type, true);
      return found;
    };
    if (search(root, 0)) return true;
    // A "no" inside a cycle is only certain once the whole search has failed.
    for (const type of seen) if (!verdicts.has(type)) verdicts.set(type, false);
    return false;
  };
}

/** Whether the type is or contains a `Secret`, and so moves. */
export const holdsSecret = holding((wrapper) => wrapper.name === "Secret");

/** Whether the type is or contains a `Secret` or an `RTSecret`. */
export const holdsWrapper = holding(() => true);
