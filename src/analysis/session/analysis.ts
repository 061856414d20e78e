// The one entry that every host calls.

import { directivesAbove, ignoreFix, lineRange, type Directive } from "../comments/directives.js";
import type { Compiler, SourceFile } from "../compiler/compiler.js";
import { LimitError, memoized, type Context } from "../program/context.js";
import { CODES, type CheckerError, type Diagnostic, type Finding, type Fix } from "../findings/findings.js";
import { readOptions, severityOf } from "../findings/options.js";
import { nodeAt } from "../syntax/positions.js";
import { topicsOf } from "../reach/reach.js";
import { filesWithLeaks } from "../rules/leaks.js";
import { RULES } from "../rules/rules.js";
import { is } from "../syntax/syntax.js";

const UNUSED_EXPECT_ERROR = 2578;

export interface FileReport {
  readonly diagnostics: readonly Diagnostic[];
  /** Whether one of TypeScript's own errors in the file still stands beside ours. */
  keeps(error: CheckerError): boolean;
}

export function createContext(compiler: Compiler, pluginEntry: Record<string, unknown> | undefined): Context {
  const options = readOptions(pluginEntry);
  return { compiler, K: compiler.kinds, options, caches: [] };
}

function failure(file: SourceFile, message: string): Finding {
  return { name: "analysis-failed", file, start: 0, end: 0, message };
}

/** A crash's own message is left out, because it could quote the source. */
function describeCrash(error: unknown): string {
  if (error instanceof LimitError) return `This file is not fully checked. ${error.message}`;
  const kind = error instanceof Error ? error.name : "error";
  const frame = error instanceof Error ? /^\s+at (?:new )?([\w.$]+) \(/m.exec(error.stack ?? "")?.[1] : undefined;
  return `This file is not fully checked: secretally crashed (${kind}${frame ? ` in ${frame}` : ""}). Please report it.`;
}

function runRules(cx: Context, file: SourceFile): Finding[] {
  if (!cx.compiler.isOwn(file.fileName)) return [];
  const findings: Finding[] = [];
  const failures = new Set<string>();
  const attempt = (step: () => void): void => {
    try {
      cx.cancellation?.check();
      step();
    } catch (error) {
      if (cx.cancellation?.threw(error)) throw error;
      failures.add(describeCrash(error));
    }
  };
  let topics = 0;
  attempt(() => (topics = topicsOf(cx, file.fileName)));
  for (const rule of RULES) {
    if (rule.topics && !(rule.topics & topics)) continue;
    attempt(() => {
      for (const finding of rule.check(cx, file)) findings.push(finding);
    });
  }
  const [firstFailure] = failures;
  // A limit that a scope has reported need not be reported for the file as well.
  const isReported = (message: string): boolean =>
    findings.some(
      (finding) => finding.name === "analysis-failed" && message.endsWith(finding.message.replace(/^.*?\. /, "")),
    );
  if (firstFailure && !isReported(firstFailure)) findings.push(failure(file, firstFailure));
  return findings.sort((a, b) => a.start - b.start);
}

function fixesOf(cx: Context, finding: Finding): Fix[] {
  if (finding.name === "analysis-failed") return [];
  const { K } = cx;
  const { file, start } = finding;
  const lineStart = lineRange(file, file.getLineAndCharacterOfPosition(start).line).start;
  const around = nodeAt(file, lineStart - 1);
  // Inside a template literal, a comment would become part of the string.
  const isInTemplate = around.kind >= K.FirstTemplateToken && around.kind <= K.LastTemplateToken;
  const fixes = [finding.fix?.(), isInTemplate ? undefined : ignoreFix(finding, is(around, K.JsxText))];
  return fixes.flat().filter((fix) => fix !== undefined);
}

/** Gives a finding its code, severity and full message. */
function toDiagnostic(cx: Context, finding: Finding, note = ""): Diagnostic {
  const { file, start, end, name, message, related = [] } = finding;
  const severity = severityOf(cx.options, name) === "warning" ? "warning" : "error";
  const fixes = (): Fix[] => fixesOf(cx, finding);
  return {
    file,
    start,
    end,
    name,
    code: CODES[name],
    severity,
    message: `${message}${note} (${name})`,
    related,
    fixes,
  };
}

/** Applies severities and silencing comments. */
export function report(cx: Context, findings: readonly Finding[]): FileReport {
  const diagnostics: Diagnostic[] = [];
  const usedExpectations: Directive[] = [];
  for (const finding of findings) {
    if (severityOf(cx.options, finding.name) === "off") continue;
    const directives = directivesAbove(cx, finding.file, finding.start);
    const expectation = directives.find(({ kind }) => kind === "expect-error");
    const ignore = directives.find(({ names }) => names.includes(finding.name));
    if (expectation) usedExpectations.push(expectation);
    else if (!ignore?.reason) {
      diagnostics.push(toDiagnostic(cx, finding, ignore ? " The ignore comment needs a reason after its colon." : ""));
    }
  }
  const keeps = (error: CheckerError): boolean =>
    error.code === UNUSED_EXPECT_ERROR
      ? !usedExpectations.some(({ start, end }) => start <= error.start && error.start < end)
      : !findings.some((finding) => finding.replaces?.(error));
  return { diagnostics, keeps };
}

/** Our diagnostics for a file. It throws only for cancellation; a crash is a diagnostic. */
export const analyseFile = memoized((cx, file: SourceFile): FileReport => report(cx, runRules(cx, file)));

/** The project's own files in which `analyseFile` may find something. A host may skip the others. */
export function filesToAnalyse(cx: Context): SourceFile[] {
  const { compiler } = cx;
  const ownAmong = (names: readonly string[]): SourceFile[] =>
    names.flatMap((name) => (compiler.isOwn(name) ? (compiler.sourceFile(name) ?? []) : []));
  try {
    const reached = new Set(filesWithLeaks(cx).map(({ fileName }) => fileName));
    return ownAmong(compiler.fileNames().filter((name) => topicsOf(cx, name) || reached.has(name)));
  } catch (error) {
    if (cx.cancellation?.threw(error)) throw error;
    // Each file then meets the same failure, and reports it.
    return ownAmong(compiler.fileNames());
  }
}

export function optionProblemOf({ options: { problems } }: Context): string | undefined {
  return problems.length ? `Bad secretally option in the tsconfig: ${problems.join(" ")}` : undefined;
}

/** What is wrong with the plugin's options, placed at the start of `file`. */
export function optionDiagnostics(cx: Context, file: SourceFile): Diagnostic[] {
  const problem = optionProblemOf(cx);
  return problem ? [toDiagnostic(cx, failure(file, problem))] : [];
}
