// Wrappers that slip past the types into a call that needs the value itself.

import { assignedTo, assignmentTo } from "../calls/references.js";
import { STANDARD } from "../calls/declared-names.js";
import type { Node, Type } from "../compiler/compiler.js";
import type { Source } from "../models/model.js";
import { startsWith, type Path } from "../moves/extents.js";
import { memoized, type Context } from "../program/context.js";
import { is, isAccess, isCall, isName, methodOf, rewrap, unwrap } from "../syntax/syntax.js";
import { propertiesNamed, resultTypeOf, typeOf, variableSymbolAt } from "../types/expression-types.js";
import { contentsOf, holdsWrapper } from "../types/holding.js";
import {
  awaitedFacetsOf,
  facetsOf,
  isPrimitive,
  isScalar,
  isUntyped,
  wrapperOf,
  type WrapperType,
} from "../types/types.js";
import { endsOf, type End, type Guide } from "./trail.js";

const MAX_DEPTH = 4;
const MAX_WRAPPERS = 64;

interface Inside {
  readonly path: Path;
  readonly wrapper: WrapperType;
}

export interface WrapperUse extends Inside {
  readonly end: End & Required<Pick<End, "given">>;
}

const wrappersIn = memoized((cx, root: Type): Inside[] => {
  const found: Inside[] = [];
  const search = (type: Type, path: Path): void => {
    if (path.length > MAX_DEPTH || found.length >= MAX_WRAPPERS || !holdsWrapper(cx, type)) return;
    for (const facet of awaitedFacetsOf(cx, type).filter(({ flags }) => flags & cx.compiler.typeFlags.Object)) {
      const wrapper = wrapperOf(cx, facet);
      if (wrapper) found.push({ path, wrapper });
      for (const [key, inner] of wrapper ? [] : contentsOf(cx, facet, (argument) => holdsWrapper(cx, argument)))
        search(inner, [...path, key === "[]" || key.startsWith("<") ? undefined : key]);
    }
  };
  search(root, []);
  return found;
});

/** Whether a model's source names an argument's part at `path`, or something around or inside it. */
function names(source: Source, index: number, path: Path): boolean {
  return source.split(/[,|]/).some((choice) => {
    const [position = "", ...words] = choice.split(".");
    const keys = words.map((word) => (/^[\w$]/.test(word) ? word : undefined));
    const isArgument = position.endsWith("+") ? index >= parseInt(position) : position === String(index);
    return isArgument && (startsWith(path, keys) || startsWith(keys, path));
  });
}

/** The types that a parameter has for a part. There is none for a property that the callee only carries along. */
function placesFor(cx: Context, type: Type, path: Path): Type[] {
  const { compiler } = cx;
  const [key, ...rest] = path;
  if (!path.length || isUntyped(cx, type)) return [type];
  return facetsOf(cx, type).flatMap((facet) => {
    if (!(facet.flags & compiler.typeFlags.Object)) return facet.flags & compiler.typeFlags.NonPrimitive ? facet : [];
    const properties = key === undefined ? [] : propertiesNamed(cx, facet, key);
    const places = properties.length
      ? properties.map((property) => compiler.typeOfSymbol(property))
      : compiler.indexTypesOf(facet);
    if (places.length) return places.flatMap((place) => placesFor(cx, place, rest));
    const isOpen =
      key === undefined || (!compiler.propertiesOf(facet).length && !compiler.callSignaturesOf(facet).length);
    return isOpen ? facet : [];
  });
}

function needsValue(cx: Context, end: End): end is WrapperUse["end"] {
  if (!end.given || end.given.index < 0) return false;
  const { call, index, target } = end.given;
  const { uses, holds, logs } = target.behaviour;
  const receiver = methodOf(cx.K, call)?.receiver;
  // A cache or a schema that is made for wrappers means to get them.
  const isUse = uses && !(receiver && holdsWrapper(cx, typeOf(cx, receiver)));
  const signature = !logs && (isUse || holds) ? cx.compiler.signatureOf(call) : undefined;
  if (!signature) return false;
  const places = placesFor(cx, cx.compiler.parameterTypeOf(signature, index - (target.bound ?? 0)), end.path);
  const isHeld = holds?.some(({ from }) => from.some((source) => names(source, index, end.path)));
  // What a client does not hold, it still uses where it asks for text.
  const asksForText = (place: Type): boolean =>
    facetsOf(cx, place).some(({ flags }) => flags & cx.compiler.typeFlags.StringLike);
  return isUse || isHeld ? places.length > 0 : places.some(asksForText);
}

/** Whether code tells wrappers from other values here, or takes one out. The trail cannot follow what comes of that. */
function sortsOut({ K }: Context, use: Node): boolean {
  const { parent } = rewrap(K, use);
  const tests = [K.InstanceOfKeyword, K.InKeyword];
  return is(parent, K.BinaryExpression)
    ? tests.includes(parent.operatorToken.kind)
    : isAccess(K, parent) && is(parent.parent, K.DeleteExpression);
}

function guideFrom(cx: Context, origin: Node): Guide {
  const { K, compiler } = cx;
  const isVisible = (node: Node): boolean => holdsWrapper(cx, typeOf(cx, unwrap(K, node)));
  return {
    follows(name, uses) {
      const { initializer } = name.parent as { initializer?: Node };
      const values = assignedTo(cx, name.parent).length + Number(!!initializer || is(name.parent, K.Parameter));
      // A name whose type shows the wrapper starts a trail of its own.
      return values < 2 && !holdsWrapper(cx, compiler.typeAt(name)) && !uses.some((use) => sortsOut(cx, use));
    },
    passes({ node, isText, path }) {
      if (node === origin || isText) return true;
      if (!isName(K, node) && !isCall(K, node)) return true;
      // Narrowed to a primitive, a loose name is no wrapper; one that is declared so was given it by a cast.
      const isNarrowed =
        !path.length && isPrimitive(cx, typeOf(cx, node)) && is(node, K.Identifier) && isLoose(cx, node);
      return !isNarrowed && !isVisible(node) && !assignmentTo(cx, node);
    },
    copies(call, { behaviour, package: home }) {
      const result = resultTypeOf(cx, call);
      const isText = home === STANDARD ? !holdsWrapper(cx, result) : isPrimitive(cx, result);
      const mayCopy = !!behaviour.copies || behaviour.entry === "construct";
      return mayCopy && !behaviour.uses && isText && !isScalar(cx, result);
    },
  };
}

function isLoose(cx: Context, name: Node): boolean {
  const symbol = variableSymbolAt(cx, name);
  return !!symbol && !isPrimitive(cx, cx.compiler.typeOfSymbol(symbol));
}

/** The calls that get a wrapper from an expression, and whose models use or hold it. */
export function wrapperUsesFrom(cx: Context, origin: Node): WrapperUse[] {
  const guide = guideFrom(cx, origin);
  return wrappersIn(cx, typeOf(cx, origin)).flatMap((inside) =>
    endsOf(cx, origin, inside.path, false, guide)
      .filter((end) => needsValue(cx, end))
      .map((end) => ({ ...inside, end })),
  );
}
