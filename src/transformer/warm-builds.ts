import { analyseFile, filesToAnalyse } from "../analysis/session/analysis.js";
import { contextFor } from "../analysis/session/classic-session.js";
import { markBuildInfo, readBuildInfo } from "./build-info.js";
import type { Build } from "./build.js";
import { addDiagnostics } from "./diagnostics.js";
import { hasLibrary, programToAnalyse } from "./referenced-sources.js";
import { digestOfProgram, stampVersions } from "./versions.js";
import { watchReferences } from "./watch-references.js";

/** Makes --incremental, -b and --watch say and emit what a cold build would. */
export function joinBuilder(build: Build): void {
  const { typescript, program, references } = build;
  const analysed = programToAnalyse(build);
  const cx = contextFor(typescript, analysed);
  const digest = digestOfProgram(build, analysed);
  const isKnownClean = readBuildInfo(build, program.getCompilerOptions())?.secretally?.clean === digest;
  stampVersions(build, analysed, digest);
  watchReferences(build, analysed);
  addDiagnostics(build, () => cx, isKnownClean);
  markBuildInfo(build, references.length > 0 || hasLibrary(program) || cx.options.problems.length > 0, () =>
    isKnownClean || filesToAnalyse(cx).every((file) => !analyseFile(cx, file).diagnostics.length) ? digest : undefined,
  );
}
