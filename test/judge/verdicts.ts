// Asks the built analysis about many programs at once.

import { dirname } from "node:path";
import { runInNewContext } from "node:vm";
import type { Diagnostic } from "../../src/analysis/findings/findings.js";
import type { Context } from "../../src/analysis/program/context.js";
import type * as Analysis from "../../src/analysis/session/analysis.js";

/** secret-escapes, secret-logged, unsafe-channel and possible-leak. */
const LEAK_CODES = [77105, 77106, 77109, 77111];
const TIMEOUT_MS = 15_000;

export interface Verdict {
  /** `failed` is a crash, a hang, `analysis-failed`, or a diagnostic that has nothing to do with leaks. */
  readonly level: "clean" | "warning" | "error" | "failed";
  readonly messages: readonly string[];
}

function levelOf(diagnostics: readonly Diagnostic[]): Verdict["level"] {
  if (diagnostics.some(({ code }) => !LEAK_CODES.includes(code))) return "failed";
  if (diagnostics.some(({ severity }) => severity === "error")) return "error";
  return diagnostics.length ? "warning" : "clean";
}

function describe({ file, start, severity, message }: Diagnostic): string {
  const { line } = file.getLineAndCharacterOfPosition(start);
  return `${file.fileName.split("/").at(-1)}:${line + 1} ${severity}: ${message}`;
}

/** Only `vm` can stop a function that never returns. */
function withTimeout<Result>(work: () => Result): Result {
  return runInNewContext("work()", { work }, { timeout: TIMEOUT_MS }) as Result;
}

/** One verdict for each folder, from the files that a host would ask about. */
export function verdictsOn(analysis: typeof Analysis, cx: Context, folders: readonly string[]): Verdict[] {
  let diagnostics: Diagnostic[];
  try {
    diagnostics = withTimeout(() =>
      analysis.filesToAnalyse(cx).flatMap((file) => analysis.analyseFile(cx, file).diagnostics),
    );
  } catch (error) {
    return folders.map(() => ({ level: "failed", messages: [String(error)] }));
  }
  return folders.map((folder) => {
    const own = diagnostics.filter(({ file }) => dirname(file.fileName) === folder);
    return { level: levelOf(own), messages: own.map(describe) };
  });
}
