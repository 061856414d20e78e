// Only the types of @typescript-eslint/utils are used. As a dependency, its peer range would keep this package from
// being installed beside TypeScript 7.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import typescript from "typescript";
import { analyseFile, optionDiagnostics } from "../analysis/session/analysis.js";
import { contextFor } from "../analysis/session/classic-session.js";
import type { Diagnostic, DiagnosticName, Fix, FixKind } from "../analysis/findings/findings.js";
import { isRecord } from "../analysis/findings/options.js";
import { locate } from "../analysis/syntax/positions.js";

type MessageId = "text";
type RuleContext = Readonly<TSESLint.RuleContext<MessageId, []>>;

/** Fixes that decide nothing about a budget, and so may be applied unseen. The others are suggestions. */
const AUTOMATIC: readonly FixKind[] = ["canonical-spelling", "next-handle"];

/** The rules that are on for each file being linted. */
const enabledRules = new WeakMap<object, DiagnosticName[]>();

function diagnosticsOf({ sourceCode, filename, settings }: RuleContext): readonly Diagnostic[] {
  const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
  const file = esTreeNodeToTSNodeMap?.get(sourceCode.ast);
  if (!program || !file) {
    throw new Error(
      `secretally needs type information for ${filename}. Use typescript-eslint's parser, with parserOptions.projectService.`,
    );
  }
  if ((file as typescript.Node).kind !== typescript.SyntaxKind.SourceFile) {
    throw new Error(
      `secretally found TypeScript ${typescript.version}, but the parser uses another version. Install only one.`,
    );
  }
  const cx = contextFor(typescript, program, isRecord(settings.secretally) && settings.secretally.strict === true);
  return [...optionDiagnostics(cx, file), ...analyseFile(cx, file).diagnostics];
}

function report(context: RuleContext, { file, start, end, message, fixes }: Diagnostic): void {
  const position = (offset: number): TSESTree.Position => {
    const { line, column } = locate(file, offset);
    return { line, column: column - 1 };
  };
  const toFixer =
    ({ edits }: Fix): TSESLint.ReportFixFunction =>
    (fixer) =>
      edits.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text));
  // ESLint can change only the file that it lints.
  const offered = fixes().filter(({ fileName }) => !fileName);
  const automatic = offered.find(({ kind }) => AUTOMATIC.includes(kind));
  context.report({
    loc: { start: position(start), end: position(end) },
    messageId: "text",
    data: { text: message },
    fix: automatic ? toFixer(automatic) : null,
    suggest: offered
      .filter((fix) => fix !== automatic)
      .map((fix) => ({ messageId: "text", data: { text: fix.title }, fix: toFixer(fix) })),
  });
}

export function ruleFor(name: DiagnosticName): TSESLint.RuleModule<MessageId> {
  return {
    meta: {
      type: "problem",
      docs: { description: `Reports secretally's ${name} diagnostic.` },
      messages: { text: "{{text}}" },
      schema: [],
      fixable: "code",
      hasSuggestions: true,
    },
    create(context) {
      const enabled = enabledRules.get(context.sourceCode) ?? [];
      enabledRules.set(context.sourceCode, enabled);
      enabled.push(name);
      return {
        Program() {
          // A failed analysis must show even where its own rule is off.
          const reportsFailures = name === (enabled.includes("analysis-failed") ? "analysis-failed" : enabled[0]);
          for (const diagnostic of diagnosticsOf(context)) {
            if (diagnostic.name === "analysis-failed" ? reportsFailures : diagnostic.name === name)
              report(context, diagnostic);
          }
        },
      };
    },
  };
}
