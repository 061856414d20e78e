// `wiped-bytes`: a call that still needs a secret's bytes when the scope has ended, and so may find zeros.

import { openingAt, type Opening } from "../../calls/openings.js";
import { declarationsNamedBy, referencesTo } from "../../calls/references.js";
import { targetsNamedBy, withCallers } from "../../calls/resolver.js";
import type { Node, SourceFile, Type } from "../../compiler/compiler.js";
import { relatedAt, spanOf, type Finding } from "../../findings/findings.js";
import type { Context } from "../../program/context.js";
import { scanOf } from "../../reach/scan.js";
import { dottedName, is, quoted, statementOf, unwrap, type Call } from "../../syntax/syntax.js";
import { typeOf } from "../../types/expression-types.js";
import { awaitedFacetsOf, brandOf, facetsOf, wrappersOf } from "../../types/types.js";
import { checkLeaks } from "../leaks.js";
import { hasBytes } from "./byte-types.js";
import type { LateUse } from "./bytes.js";
import type { Reading } from "./calls.js";
import { lateUsesFrom, type Departure } from "./following.js";
import { throughParameter } from "./names.js";
import { isFinishedIn } from "./waiting.js";

const COPY = "give it a copy such as `Buffer.from(bytes)`, or use `handOver()`, which is never wiped";

function isDisposed(cx: Context, secret: Node): boolean {
  const { K, compiler } = cx;
  const disposes = ({ parent }: Node): boolean =>
    is(parent, K.ElementAccessExpression) && dottedName(K, parent.argumentExpression) === "Symbol.dispose";
  return declarationsNamedBy(cx, unwrap(K, secret)).some(
    (declaration) =>
      !!(declaration.parent.flags & compiler.nodeFlags.Using) || referencesTo(cx, declaration, disposes).length > 0,
  );
}

/** The types of a secret's value that have bytes. A secret without a limit is wiped only when it is disposed. */
function wipedTypesOf(cx: Context, secret: Node): Type[] {
  const wrapper = typeOf(cx, secret);
  const types = facetsOf(cx, wrapper)
    .flatMap((facet) =>
      facet.flags & cx.compiler.typeFlags.Object ? cx.compiler.typeArgumentsOf(facet).slice(0, 1) : [],
    )
    .flatMap((value) => awaitedFacetsOf(cx, value))
    .filter((type) => hasBytes(cx, type));
  const isUnlimited = types.length > 0 && wrappersOf(cx, wrapper).every(({ limit }) => brandOf(cx, limit, "NoLimit"));
  return isUnlimited && !isDisposed(cx, secret) ? [] : types;
}

function lateUsesOf(cx: Context, { secret, scope, method }: Opening): (Reading | Departure)[] {
  const types = secret ? wipedTypesOf(cx, secret) : [];
  if (!scope || !types.length) return [];
  return withCallers(cx, targetsNamedBy(cx, scope)).flatMap((target) => {
    if (target.kind !== "body") return [];
    const { fn, bound = 0 } = target;
    const starts = throughParameter(cx, fn, bound, { node: scope, path: [], types, links: [] });
    const uses = lateUsesFrom(cx, { fn, wrapsResult: method === "derive" }, starts);
    return uses.filter((use) => "exit" in use || !isFinishedIn(cx, fn, use));
  });
}

/** The scope, or the function that borrows from it, answers for its helpers. The finding stays in the opening's file. */
function placeOf(opening: Opening, { call, links }: LateUse): Call {
  const calls = [...links.map((link) => link.call), call];
  const own = calls.slice(0, links.findLastIndex(({ isBorrower }) => isBorrower) + 2);
  return own.findLast((one) => one.getSourceFile() === opening.call.getSourceFile()) ?? opening.call;
}

function findingFor(cx: Context, opening: Opening, use: Reading | Departure): Finding {
  const { K } = cx;
  const { call, isGuess } = use;
  const [user, secret] = [quoted(K, call.expression, "A call"), quoted(K, opening.secret, "this secret")];
  const isKept = "exit" in use;
  const event = isKept
    ? `${user} ${isGuess ? "may keep" : "keeps"} the bytes of ${secret} in something that outlives the scope`
    : `${user} ${isGuess ? "may read" : "reads"} the bytes of ${secret} after the scope has ended`;
  const remedy = isKept ? "Finish with it inside the scope" : "Make the scope wait until it has finished";
  const doubt = isGuess ? " secretally cannot tell, as no model says whether it copies them." : "";
  return {
    ...spanOf(placeOf(opening, use)),
    name: isGuess ? "possible-leak" : "wiped-bytes",
    message: `${event}, and they are zeros once the last exposure has ended.${doubt} ${remedy}, ${COPY}.`,
    related: [
      relatedAt(opening.call.expression, "The secret is exposed here."),
      relatedAt(call, isKept ? "Its bytes are kept here." : "Its bytes are read later from here."),
      ...(isKept ? [relatedAt(use.exit, "They leave the scope here.")] : []),
    ],
  };
}

/** A value that escapes or is logged there is the greater mistake, and its remedy ends this one too. */
function isReported(cx: Context, place: Call, leaks: readonly Finding[]): boolean {
  const [own, statement] = [spanOf(place), spanOf(statementOf(cx.K, place))];
  const isAround = ({ start, end }: Finding): boolean => start <= own.start && own.end <= end;
  const isInside = ({ start, end }: Finding): boolean => statement.start <= start && end <= statement.end;
  return leaks.some((leak) => leak.name !== "unsafe-channel" && (isAround(leak) || isInside(leak)));
}

export function checkWipedBytes(cx: Context, file: SourceFile): Iterable<Finding> {
  const uses = scanOf(cx, file).calls.flatMap((call) => {
    const opening = openingAt(cx, call);
    return opening ? lateUsesOf(cx, opening).map((use) => ({ opening, use, place: placeOf(opening, use) })) : [];
  });
  const leaks = uses.length ? [...checkLeaks(cx, file)] : [];
  const byPlace = new Map<Node, Finding>();
  for (const { opening, use, place } of uses) {
    const isBetter = !byPlace.has(place) || !use.isGuess;
    if (isBetter && !isReported(cx, place, leaks)) byPlace.set(place, findingFor(cx, opening, use));
  }
  return byPlace.values();
}
