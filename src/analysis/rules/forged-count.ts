import type { Node, SourceFile, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { errorsAt, spanOf, type Finding } from "../findings/findings.js";
import { scanOf } from "../reach/scan.js";
import { is, isCast, unwrap } from "../syntax/syntax.js";
import { describeCount } from "../types/budgets.js";
import { typeOf } from "../types/expression-types.js";
import { contentsOf, holdsSecret } from "../types/holding.js";
import {
  facetsOf,
  isUntyped,
  numeralOf,
  presentAlternativesOf,
  wrapperOf,
  wrappersOf,
  type WrapperType,
} from "../types/types.js";

const UNRELATED_CAST = 2352;
const MAX_DEPTH = 8;

type SecretType = Extract<WrapperType, { name: "Secret" }>;

interface Forgery {
  readonly claimed: SecretType;
  /** Missing where the value is not known to be a `Secret` at all. */
  readonly actual: SecretType | undefined;
}

function secretsOf(cx: Context, type: Type): SecretType[] {
  return wrappersOf(cx, type).filter((wrapper) => wrapper.name === "Secret");
}

function sameCounts(cx: Context, a: SecretType, b: SecretType): boolean {
  const same = (x: Type, y: Type): boolean => x === y || (numeralOf(cx, x) ?? NaN) === numeralOf(cx, y);
  return same(a.limit, b.limit) && same(a.count, b.count);
}

function contentsByKey(cx: Context, type: Type): [string, Type][] {
  return facetsOf(cx, type)
    .filter((facet) => facet.flags & cx.compiler.typeFlags.Object && !wrapperOf(cx, facet))
    .flatMap((facet) => contentsOf(cx, facet, (argument) => holdsSecret(cx, argument)));
}

function findForgery(cx: Context, source: Type, target: Type, depth = 0): Forgery | undefined {
  if (source === target || depth > MAX_DEPTH || !holdsSecret(cx, target)) return undefined;
  const claims = secretsOf(cx, target);
  const [claimed] = claims;
  if (claimed) {
    const actuals = secretsOf(cx, source);
    const actual = actuals.find((candidate) => !claims.some((claim) => sameCounts(cx, candidate, claim)));
    const isOnlySecrets = claims.length >= presentAlternativesOf(cx, target).length;
    const isEmpty = !presentAlternativesOf(cx, source).some(({ flags }) => !(flags & cx.compiler.typeFlags.Never));
    const isUnproven = isUntyped(cx, source) || (!actuals.length && !isEmpty && isOnlySecrets);
    if (actual || isUnproven) return { claimed, actual };
  }
  const contents = contentsByKey(cx, source);
  for (const [key, inner] of contentsByKey(cx, target)) {
    const matches = contents
      .filter(([other]) => other === key || other === "[]" || key === "[]")
      .map(([, type]) => type);
    for (const counterpart of isUntyped(cx, source) ? [source] : matches) {
      const forgery = findForgery(cx, counterpart, inner, depth + 1);
      if (forgery) return forgery;
    }
  }
  return undefined;
}

function isInsideCast({ K }: Context, cast: Node): boolean {
  let outer = cast.parent;
  while (is(outer, K.ParenthesizedExpression) || is(outer, K.NonNullExpression)) outer = outer.parent;
  return isCast(K, outer);
}

export function* checkForgedCount(cx: Context, file: SourceFile): Iterable<Finding> {
  const { compiler, K } = cx;
  const counts = ({ limit, count }: SecretType): string =>
    `limit ${describeCount(cx, limit)} and count ${describeCount(cx, count)}`;
  for (const cast of scanOf(cx, file).casts) {
    if (isInsideCast(cx, cast) || (is(cast.type, K.TypeReference) && cast.type.getText() === "const")) continue;
    const written = compiler.typeOfTypeNode(cast.type);
    // `any` and `never` turn into whatever their place asks for.
    const isWildcard = !!(written.flags & (compiler.typeFlags.Any | compiler.typeFlags.Never));
    const target = isWildcard ? compiler.contextualTypeOf(cast) : written;
    if (!target || !holdsSecret(cx, target)) continue;
    const forgery = findForgery(cx, typeOf(cx, unwrap(K, cast)), target);
    if (!forgery || (isWildcard && !forgery.actual)) continue;
    const truth = forgery.actual ? `the value has ${counts(forgery.actual)}` : "nothing is known of the value's counts";
    const message = `This cast claims a Secret with ${counts(forgery.claimed)}, but ${truth}. Keep the secret's own type, or use an RTSecret.`;
    yield { ...spanOf(cast), name: "forged-count", message, replaces: errorsAt(cast, UNRELATED_CAST) };
  }
}
