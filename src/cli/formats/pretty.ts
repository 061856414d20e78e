import { plural } from "../../analysis/findings/findings.js";
import type { Location, Problem } from "../../workspace/project.js";
import { paint } from "../output.js";
import type { Redactor } from "../redactor.js";
import { displayPath } from "../../workspace/tsconfig/read.js";

export function formatLocation({ path, line, column }: Location): string {
  return paint("cyan", `${displayPath(path).replaceAll("\n", "\u240A")}:${line}:${column}`);
}

export function formatPretty(problems: readonly Problem[], redactor: Redactor): string {
  const frame = (
    { path, line, column, endLine, endColumn }: Location,
    indent: string,
    style: "red" | "yellow" | "cyan",
  ): string[] => {
    if (line === endLine && column === endColumn) return [];
    const source = redactor.line(path, line);
    const width = Math.max(1, (line === endLine ? endColumn : source.length + 1) - column);
    const gutter = (label: string): string => paint("dim", `${indent}${label.padStart(4)} |`);
    return [
      `${gutter(String(line))} ${source}`,
      `${gutter("")} ${" ".repeat(column - 1)}${paint(style, "^".repeat(width))}`,
    ];
  };
  const blocks = problems.map((problem) => {
    const style = problem.severity === "error" ? "red" : "yellow";
    return [
      `${formatLocation(problem)} - ${paint(style, problem.severity)} TS${problem.code}: ${problem.message}`,
      ...frame(problem, "", style),
      ...problem.related.flatMap((part) => [
        `  ${formatLocation(part)} - ${part.message}`,
        ...frame(part, "  ", "cyan"),
      ]),
    ].join("\n");
  });
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const total = problems.length
    ? `Found ${plural(errors, "error")} and ${plural(problems.length - errors, "warning")}.`
    : "No problems found.";
  return [...blocks, total].join("\n\n");
}
