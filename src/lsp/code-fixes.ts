import type ts from "typescript";
import { analyseFile } from "../analysis/session/analysis.js";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { CODES, type Fix, type Range } from "../analysis/findings/findings.js";
import { diagnosticsAt, FIX_ALL_TITLES, fixAll } from "../analysis/session/actions.js";
import { passMissingValuesAt } from "../analysis/fixes/limit-as-value.js";
import type { Context } from "../analysis/program/context.js";

export interface Document {
  readonly cx: Context;
  readonly file: ts.SourceFile;
}

const PREFIX = "secretally.";
export const LIMIT_REFACTOR = `${PREFIX}limit-as-value`;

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

function toChanges(file: ts.SourceFile, { fileName = file.fileName, edits }: Fix): ts.FileTextChanges[] {
  const textChanges = edits.map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text }));
  return [{ fileName, textChanges }];
}

export function codeFixesAt({ cx, file }: Document, range: Range, codes: readonly number[]): ts.CodeFixAction[] {
  const asked = analyseFile(cx, file).diagnostics.filter(({ code }) => codes.includes(code));
  return diagnosticsAt(asked, range)
    .flatMap((diagnostic) => diagnostic.fixes())
    .map((fix) => {
      const [fixName, fixAllDescription] = [PREFIX + fix.kind, FIX_ALL_TITLES[fix.kind]];
      const all = fixAllDescription ? { fixId: fixName, fixAllDescription } : {};
      return { fixName, ...all, description: fix.title, changes: toChanges(file, fix) };
    });
}

export function combinedCodeFix({ cx, file }: Document, fixId: unknown): ts.CombinedCodeActions | undefined {
  if (typeof fixId !== "string" || !fixId.startsWith(PREFIX)) return undefined;
  const fix = fixAll(analyseFile(cx, file).diagnostics, fixId.slice(PREFIX.length));
  return { changes: fix ? toChanges(file, fix) : [] };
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
    change: { edits: toChanges(file, fix) },
  };
}
