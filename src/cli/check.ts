import { analyseFile, optionProblemOf, report, type FileReport } from "../analysis/session/analysis.js";
import { CODES, type Diagnostic } from "../analysis/findings/findings.js";
import { callsThatNeedTransformer } from "../analysis/rules/not-reifiable.js";
import { formatPretty } from "./formats/pretty.js";
import { formatSarif } from "./formats/sarif.js";
import { openProjects } from "../workspace/workspace.js";
import { locationOf, relevantFiles, startOfFile, stillStands, type Problem, type Project } from "../workspace/project.js";
import { Redactor } from "./redactor.js";
import { displayPath } from "./tsconfig/read.js";

function toProblem(diagnostic: Diagnostic): Problem {
  const { code, name, severity, message } = diagnostic;
  const related = diagnostic.related.map((span) => ({ ...locationOf(span), message: span.message }));
  return { ...locationOf(diagnostic), code, name, severity, message, related };
}

function problemsOf(project: Project): Problem[] {
  const { cx, canTransform, configPath } = project;
  const compilerProblems = project.compilerProblems();
  const reports = new Map<string, FileReport[]>(
    relevantFiles(project).map((file) => [
      file.fileName,
      [analyseFile(cx, file), ...(canTransform ? [] : [report(cx, callsThatNeedTransformer(cx, file))])],
    ]),
  );
  const optionProblem = optionProblemOf(cx);
  const name = "analysis-failed";
  return [
    ...(optionProblem
      ? [
          {
            ...startOfFile(configPath),
            code: CODES[name],
            name,
            severity: "error" as const,
            message: `${optionProblem} (${name})`,
            related: [],
          },
        ]
      : []),
    ...compilerProblems.filter((problem) => stillStands(problem, reports.get(problem.path))),
    ...[...reports.values()].flat().flatMap(({ diagnostics }) => diagnostics.map(toProblem)),
  ];
}

function formatJson(problems: readonly Problem[]): string {
  const rows = problems.map(({ path, line, column, code, name, severity, message }) => ({
    file: displayPath(path),
    line,
    column,
    code,
    name,
    severity,
    message,
  }));
  return JSON.stringify(rows, undefined, 2);
}

export async function check(configPath: string, format: string): Promise<number> {
  const redactor = new Redactor();
  // Projects may share files.
  const unique = new Map<string, Problem>();
  for await (const project of openProjects(configPath)) {
    for (const problem of problemsOf(project))
      unique.set([problem.path, problem.line, problem.column, problem.message].join(), problem);
    redactor.learn(project);
  }
  const problems = Array.from(unique.values(), (problem) => redactor.problem(problem)).sort(
    (a, b) => Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column,
  );
  console.log(
    format === "json"
      ? formatJson(problems)
      : format === "sarif"
        ? formatSarif(problems)
        : formatPretty(problems, redactor),
  );
  return problems.some(({ severity }) => severity === "error") ? 1 : 0;
}
