// What `secretally audit` lists.

import { libraryCallOf } from "../calls/library-calls.js";
import { addTo } from "../calls/mentions.js";
import { openingAt, type Opening } from "../calls/openings.js";
import type { SourceFile } from "../compiler/compiler.js";
import { directivesIn } from "../comments/directives.js";
import { eslintCommentsIn } from "../comments/eslint.js";
import { spanOf, type Span } from "../findings/findings.js";
import type { Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { isTrusted } from "../leaks/interpreter/targets.js";
import type { Note } from "../leaks/interpreter/frame.js";
import { calleeNameOf } from "../leaks/explanation/wording.js";
import { solutionOf } from "../leaks/summaries/solution.js";
import { abandonedIn, lossesOf, roughlyFollowedIn } from "../rules/leaks.js";
import { dottedName, isCall, type Call } from "../syntax/syntax.js";
import { filesToAnalyse } from "./analysis.js";
import { secretIdsOf, secretsMadeBy, type MadeSecret } from "./made-secrets.js";
import type { Helper } from "./provenance.js";
import { standInAt, type StandIn } from "./stand-ins.js";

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

/** A call that gets a value, and that is not followed. */
interface UnknownCall extends Span {
  readonly kind: "unknown-call";
  readonly name: string;
  readonly package: string | undefined;
  readonly isTrusted: boolean;
}

export type Item =
  | (MadeSecret & { readonly kind: "secret" })
  | Exposure
  | StandIn
  | (Span & { readonly kind: "declassify" })
  | UnknownCall
  | (Span & { readonly kind: "not-followed"; readonly reason: string })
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
  if (libraryCallOf(cx, call) === "standIn") return [standInAt(cx, call)];
  const opening = openingAt(cx, call);
  const made = secretsMadeBy(cx, call).map((secret): Item => ({ ...secret, kind: "secret" }));
  return opening ? [...made, exposureAt(cx, call, opening, [])] : made;
}

function itemFor(cx: Context, { kind, call: { node, name }, callee, source, fn }: Note): Item[] {
  if (kind === "lent") {
    const opening = source && openingAt(cx, source.call);
    if (!opening || !isCall(cx.K, node)) return [];
    return [exposureAt(cx, node, opening, fn ? [{ call: node, fn, givesValue: false }] : [])];
  }
  return [
    {
      ...spanOf(node),
      kind: "unknown-call",
      name: (callee ? calleeNameOf(cx, callee) : name && dottedName(cx.K, name)) ?? "(unnamed)",
      package: callee?.target.packages[0],
      isTrusted: !callee || isTrusted(cx, callee.target, callee.name),
    },
  ];
}

/** What only following the value shows, by file. */
function followedItems(cx: Context): Map<SourceFile, Item[]> {
  const noted = solutionOf(cx).allUnits.flatMap(({ notes }) => notes.flatMap((note) => itemFor(cx, note)));
  const losses = [...lossesOf(cx), ...abandonedIn(cx), ...roughlyFollowedIn(cx)].map(
    ({ file, start, end, message }): Item => ({
      file,
      start,
      end,
      kind: "not-followed",
      reason: message,
    }),
  );
  const byFile = new Map<SourceFile, Item[]>();
  for (const item of [...noted, ...losses]) addTo(byFile, item.file, item);
  return byFile;
}

function itemsIn(cx: Context, file: SourceFile, followed: readonly Item[] = []): Item[] {
  const calls = topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
  return [...calls.flatMap((call) => itemsOf(cx, call)), ...followed].sort((a, b) => a.start - b.start);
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
  const followed = followedItems(cx);
  const commented = compiler
    .fileNames()
    .flatMap((name) =>
      compiler.isOwn(name) && compiler.textOf(name).includes("secretally") ? (compiler.sourceFile(name) ?? []) : [],
    );
  return [
    ...[...new Set([...analysed, ...followed.keys()])].flatMap((file) => itemsIn(cx, file, followed.get(file))),
    ...[...new Set([...analysed, ...commented])].flatMap((file) => ignoresIn(cx, file, analysed.has(file))),
  ];
}
