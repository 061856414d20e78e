// What `secretally audit` lists.

import { libraryCallOf } from "../calls/library-calls.js";
import { loansAt } from "../calls/loans.js";
import { lenderSpread, openingAt, type Opening } from "../calls/openings.js";
import type { SourceFile } from "../compiler/compiler.js";
import { directivesIn } from "../comments/directives.js";
import { eslintCommentsIn } from "../comments/eslint.js";
import { spanOf, type Span } from "../findings/findings.js";
import type { Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { unknownCallsIn, type UnknownCall } from "../rules/escapes.js";
import { dottedName, isCall, type Call } from "../syntax/syntax.js";
import { filesToAnalyse } from "./analysis.js";
import { secretIdsOf, secretsMadeBy, type MadeSecret } from "./made-secrets.js";
import type { Helper } from "./provenance.js";

interface Exposure extends Span {
  readonly kind: "exposure";
  readonly name: string | undefined;
  /** `exposeSecret`, `tryExposeSecret`, `derive` or `handOver`. */
  readonly method: string;
  /** The helper that is called here, where that is what opens the secret. */
  readonly through: string | undefined;
  readonly secretIds: readonly string[];
}

interface Ignore extends Span {
  readonly kind: "ignore";
  /** The word that the comment starts with. */
  readonly comment: string;
  readonly names: readonly string[];
  readonly reason: string;
}

export type Item =
  | (MadeSecret & { readonly kind: "secret" })
  | Exposure
  | (Span & { readonly kind: "declassify" })
  | (UnknownCall & { readonly kind: "unknown-call" })
  | Ignore;

function exposureAt(cx: Context, call: Call, opening: Opening, helpers: readonly Helper[]): Exposure {
  const { secret, method } = opening;
  return {
    ...spanOf(call),
    kind: "exposure",
    name: secret && dottedName(cx.K, secret),
    method,
    through: call === opening.call ? undefined : (dottedName(cx.K, call.expression) ?? "a helper"),
    secretIds: secret ? secretIdsOf(cx, secret, helpers) : [],
  };
}

function itemsOf(cx: Context, call: Call): Item[] {
  if (libraryCallOf(cx, call) === "declassify") return [{ ...spanOf(call), kind: "declassify" }];
  const opening = openingAt(cx, call);
  const exposures = opening
    ? [exposureAt(cx, call, opening, [])]
    : loansAt(cx, call).map((loan) => {
        const fn = loan.bindings.at(-1)?.parameter.parent;
        return exposureAt(cx, call, loan.opening, fn ? [{ call, fn, givesValue: false }] : []);
      });
  return [...secretsMadeBy(cx, call).map((secret): Item => ({ ...secret, kind: "secret" })), ...exposures];
}

function callsIn(cx: Context, file: SourceFile): Call[] {
  const scanned = topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
  const lending = (lenderSpread(cx).byFile.get(file) ?? []).filter((node) => isCall(cx.K, node));
  return [...new Set([...scanned, ...lending])].sort((a, b) => a.pos - b.pos);
}

/** A comment that does not name us counts only in a file that we analyse. */
function ignoresIn(cx: Context, file: SourceFile, isAnalysed: boolean): Ignore[] {
  const ours = Array.from(directivesIn(cx, file).values(), ({ kind, ...directive }) =>
    kind === "ignore"
      ? { ...directive, comment: "secretally-ignore", isNamed: true }
      : { ...directive, comment: "@ts-expect-error", names: ["@ts-expect-error"], isNamed: false },
  );
  const eslint = eslintCommentsIn(cx, file).map(({ keyword, rules, ...rest }) => ({
    ...rest,
    comment: keyword,
    names: rules,
    isNamed: rules.length > 0,
  }));
  return [...ours, ...eslint]
    .filter(({ isNamed }) => isNamed || isAnalysed)
    .map(({ start, end, comment, names, reason }): Ignore => ({
      file,
      start,
      end,
      kind: "ignore",
      comment,
      names,
      reason,
    }))
    .sort((a, b) => a.start - b.start);
}

export function inventoryOf(cx: Context): Item[] {
  const { compiler } = cx;
  const analysed = new Set(filesToAnalyse(cx));
  const commented = compiler
    .fileNames()
    .flatMap((name) =>
      compiler.isOwn(name) && compiler.textOf(name).includes("secretally") ? (compiler.sourceFile(name) ?? []) : [],
    );
  return [
    ...[...analysed].flatMap((file) => [
      ...callsIn(cx, file).flatMap((call) => itemsOf(cx, call)),
      ...unknownCallsIn(cx, file)
        .toReversed()
        .map((call): Item => ({ ...call, kind: "unknown-call" })),
    ]),
    ...[...new Set([...analysed, ...commented])].flatMap((file) => ignoresIn(cx, file, analysed.has(file))),
  ];
}
