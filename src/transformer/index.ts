import type ts from "typescript";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { installOracle } from "../analysis/evaluator/oracle.js";
import { PLUGIN_ENTRY_TEXT } from "../analysis/findings/options.js";
import type { Context } from "../analysis/program/context.js";
import { contextFor } from "../analysis/session/classic-session.js";
import { describeBuild } from "./build.js";
import { addDiagnostics } from "./diagnostics.js";
import { addErasure } from "./erasure.js";
import { programToAnalyse } from "./referenced-sources.js";
import { joinBuilder } from "./warm-builds.js";

interface Extras {
  readonly ts: TypeScript;
  readonly library?: string;
}

function refuse(extras: Partial<Extras> | undefined): never {
  const message = `secretally: the tsconfig entry lacks "transformProgram", so nothing would be checked. Use:\n  ${PLUGIN_ENTRY_TEXT}`;
  if (extras?.library === "tsc" && extras.ts) {
    extras.ts.sys.write(`error TS77900: ${message}\n`);
    extras.ts.sys.exit(1);
  }
  throw new Error(message);
}

/** A ts-patch program transformer. It changes the program in place, as the builder and the emitter hold on to it. */
function transformer(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  config?: object,
  extras?: Extras,
): ts.Program {
  // As a source transformer it is called with its extras in third place.
  if (!extras) refuse(config);
  installOracle(extras.ts, program);
  const build = describeBuild(extras.ts, program, host);
  let cx: Context | undefined;
  if (build.driver === "builder") joinBuilder(build);
  else addDiagnostics(build, () => (cx ??= contextFor(extras.ts, programToAnalyse(build))), false);
  addErasure(extras.ts, program);
  return program;
}

export = transformer;
