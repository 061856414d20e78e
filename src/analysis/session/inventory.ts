// What `secretally audit` lists.

import { definitionOf } from "../calls/bodies.js";
import { isCreation, isExposure, libraryCallOf } from "../calls/library-calls.js";
import { directivesIn } from "../findings/comments.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { spanOf, type Span } from "../findings/findings.js";
import { creationBehind } from "../fixes/raise-limit.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { dottedName, is, isAssignment, methodOf, nameOf, rewrap, type Call } from "../syntax/syntax.js";
import { createdBy } from "../types/budgets.js";
import { brandOf, numeralOf } from "../types/types.js";

export type Item = Span &
  (
    | {
        readonly kind: "secret";
        readonly name: string | undefined;
        readonly class: string;
        readonly limit: number | "unlimited" | "unknown";
      }
    | { readonly kind: "exposure"; readonly name: string | undefined; readonly secret: Span | undefined }
    | { readonly kind: "declassify" }
    | { readonly kind: "ignore"; readonly names: readonly string[]; readonly reason: string }
  );

function nameGivenTo({ K }: Context, creation: Node): string | undefined {
  const { parent } = rewrap(K, is(creation.parent, K.AwaitExpression) ? creation.parent : creation);
  if (isAssignment(K, parent)) return dottedName(K, parent.left);
  const name = (parent as { name?: Node }).name;
  return is(name, K.Identifier) || is(name, K.PrivateIdentifier) ? nameOf(K, parent) : undefined;
}

function itemOf(cx: Context, call: Call): Item | undefined {
  const { K } = cx;
  if (libraryCallOf(cx, call) === "declassify") return { ...spanOf(call), kind: "declassify" };
  const receiver = isExposure(cx, call) ? methodOf(K, call)?.receiver : undefined;
  if (receiver) {
    const creation = creationBehind(cx, receiver) ?? creationBehind(cx, definitionOf(cx, receiver) ?? receiver);
    return { ...spanOf(call), kind: "exposure", name: dottedName(K, receiver), secret: creation && spanOf(creation) };
  }
  const wrapper = isCreation(cx, call) ? createdBy(cx, call) : undefined;
  if (!wrapper) return undefined;
  const limit = brandOf(cx, wrapper.limit, "NoLimit") ? "unlimited" : numeralOf(cx, wrapper.limit);
  return {
    ...spanOf(call),
    kind: "secret",
    name: nameGivenTo(cx, call),
    class: wrapper.name,
    limit: typeof limit === "bigint" || limit === undefined ? "unknown" : limit,
  };
}

function callsIn(cx: Context, file: SourceFile): Call[] {
  return topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
}

export function inventoryOf(cx: Context, file: SourceFile): Item[] {
  const ignores = Array.from(directivesIn(cx, file).values(), ({ start, end, kind, names, reason }): Item => ({
    file,
    start,
    end,
    kind: "ignore",
    names: kind === "ignore" ? names : ["@ts-expect-error"],
    reason,
  }));
  return [...callsIn(cx, file).flatMap((call) => itemOf(cx, call) ?? []), ...ignores];
}
