import type ts from "typescript";
import { analyseFile, optionDiagnostics } from "../analysis/session/analysis.js";
import { contextFor, remainingErrors, toTypeScript } from "../analysis/session/classic-session.js";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { installOracle } from "../analysis/evaluator/oracle.js";
import type { Cancellation } from "../analysis/program/context.js";
import { hintsIn, hoverText } from "../analysis/session/descriptions.js";
import { codeFixesAt, combinedCodeFix, LIMIT_REFACTOR, limitRefactorAt, type Document } from "./code-fixes.js";
import { isServed } from "./served-folders.js";

export function decorate(
  typescript: TypeScript,
  { languageService: inner, languageServiceHost, project }: ts.server.PluginCreateInfo,
  configuration: () => unknown,
): ts.LanguageService {
  const prepared = new WeakSet<ts.Program>();
  // The project asks for each new program here before anything is checked, which is when the oracle must go in.
  const getProgram = (): ts.Program | undefined => {
    const program = inner.getProgram();
    if (program && !prepared.has(program)) installOracle(typescript, program);
    if (program) prepared.add(program);
    return program;
  };
  const cancellation: Cancellation = {
    check() {
      if (languageServiceHost.getCancellationToken?.().isCancellationRequested())
        throw new typescript.OperationCanceledException() as Error;
    },
    threw: (error) => error instanceof typescript.OperationCanceledException,
  };
  const open = (fileName: string): Document | undefined => {
    const program = getProgram();
    const file = program?.getSourceFile(fileName);
    return program && file && { cx: Object.assign(contextFor(typescript, program), { cancellation }), file };
  };
  const { projectService } = project;
  const isQuiet = (fileName: string): boolean =>
    isServed(configuration(), fileName, (path) => projectService.toPath(path));
  /** tsserver fails on a change to a file that it has no record of, such as a tsconfig that is only extended. */
  const introduce = (fixes: ts.CodeFixAction[]): ts.CodeFixAction[] => {
    for (const { fileName } of fixes.flatMap(({ changes }) => changes))
      projectService.getOrCreateScriptInfoForNormalizedPath(typescript.server.toNormalizedPath(fileName), false);
    return fixes;
  };
  /** For extras such as hovers, whose failure must not take TypeScript's own answer with it. */
  const extra = <Result>(fileName: string, compute: (document: Document) => Result): Result | undefined => {
    try {
      const document = isQuiet(fileName) ? undefined : open(fileName);
      return document && compute(document);
    } catch (error) {
      if (cancellation.threw(error)) throw error;
      projectService.logger.msg(
        `secretally failed with ${error instanceof Error ? error.name : "an error"} in ${fileName}`,
        typescript.server.Msg.Err,
      );
      return undefined;
    }
  };

  return {
    ...inner,
    getProgram,
    getSemanticDiagnostics(fileName) {
      const document = open(fileName);
      const errors = inner.getSemanticDiagnostics(fileName);
      if (!document) return errors;
      const report = analyseFile(document.cx, document.file);
      const ours = isQuiet(fileName) ? [] : [...optionDiagnostics(document.cx, document.file), ...report.diagnostics];
      return [
        ...remainingErrors(typescript, report, errors),
        ...ours.map((diagnostic) => toTypeScript(typescript, diagnostic)),
      ];
    },
    getCodeFixesAtPosition: (fileName, start, end, codes, ...rest) => [
      ...(extra(fileName, (document) => introduce(codeFixesAt(document, { start, end }, codes))) ?? []),
      ...inner.getCodeFixesAtPosition(fileName, start, end, codes, ...rest),
    ],
    getCombinedCodeFix: (scope, fixId, ...rest) =>
      extra(scope.fileName, (document) => combinedCodeFix(document, fixId)) ??
      inner.getCombinedCodeFix(scope, fixId, ...rest),
    getApplicableRefactors: (fileName, range, ...rest) => [
      ...inner.getApplicableRefactors(fileName, range, ...rest),
      ...(extra(fileName, (document) => limitRefactorAt(document, range)?.offer) ?? []),
    ],
    getEditsForRefactor: (fileName, format, range, name, ...rest) =>
      name === LIMIT_REFACTOR
        ? extra(fileName, (document) => limitRefactorAt(document, range)?.change)
        : inner.getEditsForRefactor(fileName, format, range, name, ...rest),
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const text = extra(fileName, ({ cx, file }) => hoverText(cx, file, position));
      const info = inner.getQuickInfoAtPosition(fileName, position, ...rest);
      if (!info || !text) return info;
      const documentation = info.documentation ?? [];
      return {
        ...info,
        documentation: [{ kind: "text", text: documentation.length ? `${text}\n\n` : text }, ...documentation],
      };
    },
    provideInlayHints(fileName, span, preferences) {
      const hints =
        extra(fileName, ({ cx, file }) => hintsIn(cx, file, { start: span.start, end: span.start + span.length })) ??
        [];
      const ours = hints.map((hint) => ({ ...hint, kind: typescript.InlayHintKind.Type, whitespaceBefore: true }));
      return [...inner.provideInlayHints(fileName, span, preferences), ...ours];
    },
  };
}
