import type ts from "typescript";
import { analyseFile } from "../analysis/session/analysis.js";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { CODES, type Edit, type FixKind, type Range } from "../analysis/findings/findings.js";
import { combineFixes } from "../analysis/fixes/combine.js";
import { passMissingValuesAt } from "../analysis/fixes/limit-as-value.js";
import type { Context } from "../analysis/program/context.js";

export interface Document {
  readonly cx: Context;
  readonly file: ts.SourceFile;
}

export const LIMIT_REFACTOR = "secretally.limit-as-value";

const FIX_ALL: Partial<Record<FixKind, string>> = {
  "canonical-spelling": "Spell all numerals canonically",
  "next-handle": "Use the next handle everywhere",
  "raise-limit": "Raise all limits that are too low",
  "limit-as-value": "Pass all missing limits as values",
  ignore: "Ignore all secretally errors in this file",
};

interface CodeFixRegistry {
  codefix?: { registerCodeFix?: (fix: { errorCodes: number[]; getCodeActions: () => [] }) => void };
}

/** Editors only ask for fixes to the codes in the server's own list, which no public API extends. */
export function registerFixableCodes(typescript: TypeScript): void {
  if (typescript.getSupportedCodeFixes().includes(String(CODES["exposure-limit"]))) return;
  (typescript as CodeFixRegistry).codefix?.registerCodeFix?.({
    errorCodes: Object.values(CODES),
    getCodeActions: () => [],
  });
}

function toChanges({ fileName }: ts.SourceFile, edits: readonly Edit[]): ts.FileTextChanges[] {
  return [
    {
      fileName,
      textChanges: edits.map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text })),
    },
  ];
}

export function codeFixesAt({ cx, file }: Document, range: Range, codes: readonly number[]): ts.CodeFixAction[] {
  const touched = analyseFile(cx, file).diagnostics.filter(
    ({ code, start, end }) => codes.includes(code) && start <= range.end && range.start <= end,
  );
  const exact = touched.filter(({ start, end }) => start === range.start && end === range.end);
  return (exact.length ? exact : touched)
    .flatMap((diagnostic) => diagnostic.fixes())
    .map(({ kind, title, edits }) => ({
      fixName: `secretally.${kind}`,
      fixId: `secretally.${kind}`,
      fixAllDescription: FIX_ALL[kind],
      description: title,
      changes: toChanges(file, edits),
    }));
}

export function combinedCodeFix({ cx, file }: Document, fixId: unknown): ts.CombinedCodeActions | undefined {
  if (typeof fixId !== "string" || !fixId.startsWith("secretally.")) return undefined;
  const fixes = analyseFile(cx, file).diagnostics.flatMap((diagnostic) => diagnostic.fixes());
  return { changes: toChanges(file, combineFixes(fixes.filter(({ kind }) => fixId === `secretally.${kind}`))) };
}

/** A limit that is only a type is no error under tspc, so writing it out is offered as a refactoring. */
export function limitRefactorAt(
  { cx, file }: Document,
  range: number | ts.TextRange,
): { offer: ts.ApplicableRefactorInfo[]; change: ts.RefactorEditInfo } | undefined {
  const fix = passMissingValuesAt(cx, file, typeof range === "number" ? range : range.pos);
  if (!fix) return undefined;
  const action = { name: LIMIT_REFACTOR, description: fix.title };
  return {
    offer: [{ ...action, actions: [{ ...action, kind: "refactor.rewrite" }] }],
    change: { edits: toChanges(file, fix.edits) },
  };
}
