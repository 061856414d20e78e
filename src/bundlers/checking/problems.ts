import type { Diagnostic } from "../../analysis/findings/findings.js";
import { perProgram, type Context } from "../../analysis/program/context.js";
import { optionProblemOf } from "../../analysis/session/analysis.js";
import {
  locationOf,
  relevantFiles,
  startOfFile,
  verdictsOn,
  type Location,
  type Problem,
  type Project,
} from "../../workspace/project.js";
import { displayPath } from "../../workspace/tsconfig/read.js";
import { failureAt } from "./failures.js";

function toProblem({ code, name, severity, message, related, ...span }: Diagnostic): Problem {
  const places = related.map((place) => ({ ...locationOf(place), message: place.message }));
  return { ...locationOf(span), code, name, severity, message, related: places };
}

function append<Value>(lists: Map<string, Value[]>, key: string, values: readonly Value[]): void {
  const list = lists.get(key);
  if (list) list.push(...values);
  else lists.set(key, [...values]);
}

const importersOf = perProgram(({ compiler }: Context) => {
  const importers = new Map<string, string[]>();
  for (const importer of compiler.fileNames())
    for (const { fileName } of compiler.importsOf(importer)) append(importers, fileName, [importer]);
  return importers;
});

/** Works back from the few files that have problems, rather than forward from each of the many that have none. */
function problemsByImporter(project: Project): Map<string, Problem[]> {
  const { cx } = project;
  const problems = new Map<string, Problem[]>();
  for (const file of relevantFiles(project)) {
    const own = verdictsOn(project, file).flatMap(({ diagnostics }) => diagnostics.map(toProblem));
    const reached = new Set(own.length ? [file.fileName] : []);
    for (const fileName of reached) {
      append(problems, fileName, own);
      for (const importer of importersOf(cx).get(fileName) ?? []) reached.add(importer);
    }
  }
  return problems;
}

const known = new WeakMap<Project, Map<string, Problem[]>>();

/** The problems of a file and of all that it imports, as a bundler never sees a file that only types are taken from. */
export function problemsBehind(project: Project, fileName: string): Problem[] {
  const { cx, configPath } = project;
  const byImporter = known.get(project) ?? problemsByImporter(project);
  known.set(project, byImporter);
  const optionProblem = optionProblemOf(cx);
  return [
    ...(optionProblem ? [failureAt(startOfFile(configPath), optionProblem)] : []),
    ...(byImporter.get(fileName) ?? []),
  ];
}

export function isError({ severity }: Problem): boolean {
  return severity === "error";
}

function formatPlace({ path, line, column }: Location): string {
  return `${displayPath(path)}:${line}:${column}`;
}

/** No source is quoted, because a secret may be written out in it. */
export function describe({ code, message, related }: Problem): string {
  return [`TS${code}: ${message}`, ...related.map((place) => `  ${formatPlace(place)} - ${place.message}`)].join("\n");
}

export function describeWithPlace(problem: Problem): string {
  return `${formatPlace(problem)} - ${problem.severity} ${describe(problem)}`;
}

/** Gives a filter that lets each problem through once, as many modules may lead to it. */
export function onlyOnce(): (problem: Problem) => boolean {
  const seen = new Set<string>();
  return ({ path, line, column, message }) => seen.size < seen.add([path, line, column, message].join()).size;
}
