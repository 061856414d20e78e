// Compiles programs, runs them, and sets what they printed against what the analysis says.

import { rmSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import type * as Analysis from "../../src/analysis/session/analysis.js";
import { loadBuilt, opener } from "../support/in-process.js";
import { Project } from "../support/project.js";
import { formOf, idiomsOf, keyOf, type Plan } from "./plan.js";
import { runAll, type Run } from "./runner.js";
import { listing, sourceOf } from "./source.js";
import { verdictsOn, type Verdict } from "./verdicts.js";

export type Failure = "missed leak" | "false error" | "false warning" | "analysis failed";

export interface Judgement {
  readonly plan: Plan;
  readonly leaked: boolean;
  readonly verdict: Verdict;
  readonly failure: Failure | undefined;
}

interface Program {
  readonly plan: Plan;
  readonly folder: string;
  /** Text by absolute path. */
  readonly files: Record<string, string>;
}

function failureOf(leaked: boolean, { level }: Verdict): Failure | undefined {
  if (level === "failed") return "analysis failed";
  if (level === "clean") return leaked ? "missed leak" : undefined;
  return leaked ? undefined : `false ${level}`;
}

function problemWith({ leaks }: Plan, { ended, leaked, output }: Run): string {
  if (!ended) return `It did not run to its end: ${output}`;
  return leaked === leaks ? "" : `It printed ${leaked ? "the" : "no"} value: ${output}`;
}

/** A program that is not what it was meant to be is the generator's fault, and must not count for or against. */
function refuseFaulty(programs: readonly Program[], problems: readonly string[]): void {
  const faulty = programs.flatMap(({ plan }, index) => (problems[index] ? [{ plan, problem: problems[index] }] : []));
  if (!faulty.length) return;
  const lines = faulty.map(({ plan, problem }) => `${idiomsOf(plan)} (${formOf(plan)}): ${problem.trim()}`);
  throw new Error(`The generator is wrong.\n${lines.join("\n")}\n\nThe first:\n${listing(sourceOf(faulty[0].plan))}`);
}

function typeErrorsIn(compiled: ts.Program, { files }: Program): string {
  return Object.keys(files)
    .map((path) => compiled.getSourceFile(path))
    .flatMap((file) => [...compiled.getSyntacticDiagnostics(file), ...compiled.getSemanticDiagnostics(file)])
    .map(({ code, messageText }) => `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`)
    .join(" ");
}

export class Judge {
  private readonly project = new Project({});
  private readonly open = opener(this.project);
  private readonly analysis = loadBuilt<typeof Analysis>(this.project, "session/analysis.js");
  private readonly known = new Map<string, Judgement>();
  private written = 0;

  /** `batchSize` programs share a compiler and a process. More than 50 are no faster. */
  constructor(private readonly batchSize = 50) {}

  judge(plans: readonly Plan[]): Judgement[] {
    const fresh = [...new Map(plans.map((plan) => [keyOf(plan), plan]))].flatMap(([key, plan]) =>
      this.known.has(key) ? [] : [plan],
    );
    for (let start = 0; start < fresh.length; start += this.batchSize) {
      for (const judgement of this.judgeBatch(fresh.slice(start, start + this.batchSize))) {
        this.known.set(keyOf(judgement.plan), judgement);
      }
    }
    return plans.map((plan) => this.known.get(keyOf(plan)) as Judgement);
  }

  private judgeBatch(plans: readonly Plan[]): Judgement[] {
    const programs = plans.map((plan) => this.write(plan));
    const opened = this.compile(programs);
    // The analysis goes first, since a host does not always check the types before it.
    const verdicts = this.analyse(programs, opened);
    const runs = this.run(programs, opened.program);
    for (const folder of ["programs", "out"]) rmSync(this.project.path(folder), { recursive: true });
    return plans.map((plan, index) => {
      const [{ leaked }, verdict] = [runs[index], verdicts[index]];
      return { plan, leaked, verdict, failure: failureOf(leaked, verdict) };
    });
  }

  private write(plan: Plan): Program {
    const id = this.written++;
    const folder = `programs/${id}`;
    const files = Object.entries(sourceOf(plan, `_${id}`)).map(([name, text]) => [`${folder}/${name}`, text]);
    this.project.write(Object.fromEntries(files));
    return { plan, folder, files: Object.fromEntries(files.map(([name, text]) => [this.project.path(name), text])) };
  }

  private compile(programs: readonly Program[]) {
    const files = Object.fromEntries(programs.flatMap(({ files }) => Object.entries(files)));
    return this.open(files, Object.keys(files));
  }

  /** One program can make the analysis fail for all, so a batch with a failure is halved. */
  private analyse(programs: readonly Program[], { cx } = this.compile(programs)): Verdict[] {
    const folders = programs.map(({ files }) => dirname(Object.keys(files)[0]));
    const verdicts = verdictsOn(this.analysis, cx, folders);
    if (programs.length === 1 || verdicts.every(({ level }) => level !== "failed")) return verdicts;
    const half = programs.length >> 1;
    return [...this.analyse(programs.slice(0, half)), ...this.analyse(programs.slice(half))];
  }

  private run(programs: readonly Program[], compiled: ts.Program): Run[] {
    const typeErrors = programs.map((program) => typeErrorsIn(compiled, program));
    refuseFaulty(programs, typeErrors);
    compiled.emit();
    const runs = runAll(programs.map(({ folder }) => this.project.path(`out/${folder}/main.js`)));
    const problems = programs.map(({ plan }, index) => problemWith(plan, runs[index]));
    refuseFaulty(programs, problems);
    return runs;
  }
}
