import type { Fix } from "../analysis/findings/findings.js";
import { passMissingValuesAt } from "../analysis/fixes/limit-as-value.js";
import { diagnosticsAt, fixAll } from "../analysis/session/actions.js";
import { readTextFile } from "../workspace/tsconfig/text.js";
import { diagnosticsOf, toProtocol } from "./diagnostics.js";
import { CodeActionKind, type CodeAction, type CodeActionParams } from "./libraries.js";
import type { Opened } from "./session.js";

function toAction({ ruler, files }: Opened, { title, fileName, edits }: Fix, kind: CodeActionKind): CodeAction {
  const there = fileName === undefined ? ruler : files.rulerOf(fileName, () => readTextFile(fileName).text);
  const changes = { [there.uri]: edits.map((edit) => ({ range: there.range(edit), newText: edit.text })) };
  return { title, kind, edit: { changes } };
}

function quickFixes(opened: Opened, { range }: CodeActionParams): CodeAction[] {
  const all = diagnosticsOf(opened);
  const offers = diagnosticsAt(all, opened.ruler.offsets(range)).flatMap((diagnostic) =>
    diagnostic.fixes().map((fix) => ({ diagnostic, fix })),
  );
  const kinds = new Set(offers.map(({ fix }) => fix.kind));
  const addsEdits = (whole: Fix): boolean =>
    offers.every(({ fix }) => fix.kind !== whole.kind || fix.edits.length < whole.edits.length);
  return [
    ...offers.map(({ diagnostic, fix }) => ({
      ...toAction(opened, fix, CodeActionKind.QuickFix),
      diagnostics: [toProtocol(opened, diagnostic)],
    })),
    ...[...kinds]
      .flatMap((kind) => fixAll(all, kind) ?? [])
      .filter(addsEdits)
      .map((fix) => toAction(opened, fix, CodeActionKind.QuickFix)),
  ];
}

export function codeActions(opened: Opened, params: CodeActionParams): CodeAction[] {
  const { project, file, ruler } = opened;
  const wants = (kind: CodeActionKind): boolean =>
    params.context.only?.some((wanted) => !wanted || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
  const actions = wants(CodeActionKind.QuickFix) ? quickFixes(opened, params) : [];
  const rewrite = wants(CodeActionKind.RefactorRewrite)
    ? passMissingValuesAt(project.cx, file, ruler.offset(params.range.start))
    : undefined;
  return rewrite && actions.every(({ title }) => title !== rewrite.title)
    ? [...actions, toAction(opened, rewrite, CodeActionKind.RefactorRewrite)]
    : actions;
}
