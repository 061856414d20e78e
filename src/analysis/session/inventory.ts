// What `secretally audit` lists, and the literals that no report may quote.

import { definitionOf } from "../calls/bodies.js";
import { isCreation, isExposure, libraryCallOf } from "../calls/library-calls.js";
import { directiveOn } from "../findings/comments.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { spanOf, type Span } from "../findings/findings.js";
import { creationBehind } from "../fixes/raise-limit.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import {
  argumentsOf,
  dottedName,
  is,
  isAccess,
  isAssignment,
  isCall,
  isFunction,
  isReference,
  isTypeNode,
  methodOf,
  nameOf,
  rewrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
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
  const ignores = file.getLineStarts().flatMap((_, line): Item[] => {
    const directive = directiveOn(file, line);
    if (!directive) return [];
    const { start, end, kind, names, reason } = directive;
    return [{ file, start, end, kind: "ignore", names: kind === "ignore" ? names : ["@ts-expect-error"], reason }];
  });
  return [...callsIn(cx, file).flatMap((call) => itemOf(cx, call) ?? []), ...ignores];
}

/** A loader's argument says where the value is, and reports need to show that. */
function isLoaderCall(cx: Context, node: Node): boolean {
  return isCall(cx.K, node) && /^from(?:Env|File)$/.test(libraryCallOf(cx, node) ?? "");
}

/** The literals from which a file makes secrets, also by way of constants. */
export function secretLiteralsIn(cx: Context, file: SourceFile): (Node & { readonly text: string })[] {
  const { K } = cx;
  const literals: (Node & { readonly text: string })[] = [];
  const values = new Set<Node>(
    callsIn(cx, file).flatMap((call) => (isCreation(cx, call) ? argumentsOf(call).slice(0, 1) : [])),
  );
  for (const value of values) {
    walk(value, (node) => {
      if (isLoaderCall(cx, node)) return false;
      const isLiteral = node.kind >= K.FirstLiteralToken && node.kind <= K.LastTemplateToken;
      if (isLiteral) literals.push(node as Node & { text: string });
      const isName = (is(node, K.Identifier) && isReference(K, node)) || isAccess(K, node);
      const definition = isName ? definitionOf(cx, node) : undefined;
      const isHelper =
        definition &&
        isFunction(K, definition) &&
        isCall(K, node.parent) &&
        node.parent.expression === node &&
        argumentsOf(node.parent).length > 0;
      if (definition && !isHelper && cx.compiler.isOwn(definition.getSourceFile().fileName)) values.add(definition);
      return !isTypeNode(K, node) && !definition;
    });
  }
  return literals;
}
