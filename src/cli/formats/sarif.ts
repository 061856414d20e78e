import { VERSION } from "../../manifest/version.js";
import { COMPILER_NAME, type Location, type Problem } from "../../workspace/project.js";
import { displayPath } from "../tsconfig/read.js";

function ruleIdOf({ name, code }: Problem): string {
  return name === COMPILER_NAME ? `TS${code}` : name;
}

/** A region has no snippet, as source lines may hold secrets. */
function physicalLocationOf({ path, line, column, endLine, endColumn }: Location): object {
  const uri = displayPath(path).split("/").map(encodeURIComponent).join("/");
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

export function formatSarif(problems: readonly Problem[]): string {
  const rules = Array.from(new Set(problems.map(ruleIdOf)), (id) => ({ id }));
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
