import { CODES, type Diagnostic } from "../analysis/findings/findings.js";
import { findPluginEntry, PLUGIN_ENTRY } from "../analysis/findings/options.js";
import { optionProblemOf } from "../analysis/session/analysis.js";
import { CannotRun } from "../workspace/errors.js";
import {
  locationOf,
  relevantFiles,
  reportsOn,
  startOfFile,
  stillStands,
  type Problem,
  type Project,
} from "../workspace/project.js";
import { displayPath } from "../workspace/tsconfig/read.js";
import { openProjects } from "../workspace/workspace.js";
import { formatJson } from "./formats/json.js";
import { formatPretty } from "./formats/pretty.js";
import { formatSarif } from "./formats/sarif.js";
import { print, printJson } from "./output.js";
import { Redactor } from "./redactor.js";

function toProblem(diagnostic: Diagnostic): Problem {
  const { code, name, severity, message } = diagnostic;
  const related = diagnostic.related.map((span) => ({ ...locationOf(span), message: span.message }));
  return { ...locationOf(diagnostic), code, name, severity, message, related };
}

function entryProblemsOf({ cx, configPath, plugins }: Project): Problem[] {
  const name = "analysis-failed";
  const at = (severity: Problem["severity"], text: string | undefined): Problem[] =>
    text
      ? [{ ...startOfFile(configPath), code: CODES[name], name, severity, message: `${text} (${name})`, related: [] }]
      : [];
  // An incremental `tspc --noEmit` never loads such an entry, so it cannot complain itself.
  const entry = findPluginEntry(plugins);
  const isHalf = entry?.transform === PLUGIN_ENTRY.transform && entry.transformProgram !== true;
  const half = 'The plugin entry lacks "transformProgram", so tspc checks nothing. Run `npx secretally init`.';
  return [...at("error", optionProblemOf(cx)), ...at("warning", isHalf ? half : undefined)];
}

function problemsOf(project: Project): Problem[] {
  const compilerProblems = project.compilerProblems();
  const reports = new Map(relevantFiles(project).map((file) => [file.fileName, reportsOn(project, file)]));
  return [
    ...entryProblemsOf(project),
    ...compilerProblems.filter((problem) => stillStands(problem, reports.get(problem.path))),
    ...[...reports.values()].flat().flatMap(({ diagnostics }) => diagnostics.map(toProblem)),
  ];
}

export async function check(configPath: string, format: string): Promise<number> {
  const redactor = new Redactor();
  // Projects may share files.
  const unique = new Map<string, Problem>();
  let hasFiles = false;
  for await (const project of openProjects(configPath)) {
    const { compiler } = project.cx;
    hasFiles ||= compiler.fileNames().some((fileName) => compiler.isOwn(fileName));
    for (const problem of problemsOf(project))
      unique.set([problem.path, problem.line, problem.column, problem.message].join(), problem);
    // A later project's message may quote this one's literals, but an empty report quotes nothing.
    if (unique.size || !project.isLast) redactor.learn(project);
  }
  if (!hasFiles && !unique.size)
    throw new CannotRun(`${displayPath(configPath)} has no source files, so nothing was checked.`);
  const problems = Array.from(unique.values(), (problem) => redactor.problem(problem)).sort(
    (a, b) => Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column,
  );
  if (format === "pretty") await print(formatPretty(problems, redactor));
  else await printJson(format === "json" ? formatJson(problems) : formatSarif(problems));
  return problems.some(({ severity }) => severity === "error") ? 1 : 0;
}
