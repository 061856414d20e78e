import type { DiagnosticName } from "../../analysis/findings/findings.js";
import { VERSION } from "../../manifest/version.js";
import { COMPILER_NAME, type Location, type Problem } from "../../workspace/project.js";
import { displayPath } from "../../workspace/tsconfig/read.js";
import { describeRule } from "./rules.js";

const LEAKS: readonly string[] = [
  "secret-escapes",
  "secret-logged",
  "unsafe-channel",
  "untrusted-call",
  "possible-leak",
] satisfies DiagnosticName[];

function ruleIdOf({ name, code }: Problem): string {
  return name === COMPILER_NAME ? `TS${code}` : name;
}

/** A region has no snippet, as source lines may hold secrets. */
function physicalLocationOf({ path, line, column, endLine, endColumn }: Location): object {
  const uri = displayPath(path).split("/").map(encodeURIComponent).join("/");
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

function ruleOf(problem: Problem): object {
  const { summary, description, page } = describeRule(problem);
  return {
    id: ruleIdOf(problem),
    shortDescription: { text: summary },
    fullDescription: { text: description },
    help: { text: page, markdown: page },
  };
}

/** The related places of our diagnostics are steps in order, such as the path of a value. TypeScript's are not. */
function codeFlowsOf(problem: Problem): object[] | undefined {
  if (problem.name === COMPILER_NAME || !problem.related.length) return undefined;
  // A leak's path has its end; a move leads up to the use that is reported.
  const isLeak = LEAKS.includes(problem.name);
  const locations = [...problem.related, ...(isLeak ? [] : [problem])].map((step) => ({
    location: { message: { text: step.message }, physicalLocation: physicalLocationOf(step) },
  }));
  return [{ threadFlows: [{ locations }] }];
}

export function formatSarif(problems: readonly Problem[]): string {
  const rules = Array.from(new Map(problems.map((problem) => [ruleIdOf(problem), problem])).values(), ruleOf);
  const results = problems.map((problem) => ({
    ruleId: ruleIdOf(problem),
    level: problem.severity,
    message: { text: problem.message },
    locations: [{ physicalLocation: physicalLocationOf(problem) }],
    relatedLocations: problem.related.map((part, id) => ({
      id,
      message: { text: part.message },
      physicalLocation: physicalLocationOf(part),
    })),
    codeFlows: codeFlowsOf(problem),
  }));
  const run = {
    tool: { driver: { name: "secretally", version: VERSION, rules } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return JSON.stringify(
    { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] },
    undefined,
    2,
  );
}
