import { join } from "node:path";
import { CODES, type Diagnostic, type DiagnosticName } from "../analysis/findings/findings.js";
import { optionDiagnostics } from "../analysis/session/analysis.js";
import { reportsOn } from "../workspace/project.js";
import { describeFailure } from "./failure.js";
import { PACKAGE_FOLDER } from "./installation.js";
import { DiagnosticSeverity, URI, type Diagnostic as ProtocolDiagnostic } from "./libraries.js";
import type { Opened } from "./session.js";

function identify(name: DiagnosticName): Pick<ProtocolDiagnostic, "source" | "code" | "codeDescription"> {
  const page = join(PACKAGE_FOLDER, "docs", "diagnostics", `${name}.md`);
  return { source: "secretally", code: CODES[name], codeDescription: { href: URI.file(page).toString() } };
}

export function diagnosticsOf({ project, file }: Opened): Diagnostic[] {
  const reports = reportsOn(project, file);
  return [...optionDiagnostics(project.cx, file), ...reports.flatMap(({ diagnostics }) => diagnostics)];
}

export function toProtocol({ ruler, files }: Opened, diagnostic: Diagnostic): ProtocolDiagnostic {
  const { name, severity, message, related } = diagnostic;
  return {
    ...identify(name),
    range: ruler.range(diagnostic),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message,
    relatedInformation: related.map((span) => {
      const there = files.rulerOf(span.file.fileName, () => span.file.text);
      return { location: { uri: there.uri, range: there.range(span) }, message: span.message };
    }),
  };
}

export function failureDiagnostic(error: unknown): ProtocolDiagnostic {
  const name = "analysis-failed";
  const start = { line: 0, character: 0 };
  return {
    ...identify(name),
    range: { start, end: start },
    severity: DiagnosticSeverity.Error,
    message: `This file is not checked. ${describeFailure(error)} (${name})`,
  };
}
