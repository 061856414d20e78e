// What `doctor` must read in the project's source.

import { libraryCallOf } from "../../analysis/calls/library-calls.js";
import { spanOf } from "../../analysis/findings/findings.js";
import { scanOf } from "../../analysis/reach/scan.js";
import { callsThatNeedTransformer } from "../../analysis/rules/not-reifiable.js";
import { report } from "../../analysis/session/analysis.js";
import { CannotRun } from "../../workspace/errors.js";
import { locationOf, relevantFiles, type Location, type Project } from "../../workspace/project.js";
import type { Config } from "../../workspace/tsconfig/read.js";
import { openProjects } from "../../workspace/workspace.js";

export interface Facts {
  /** The files that the checks have to do with. */
  readonly files: readonly string[];
  /** The calls that throw unless a limit is filled in. */
  readonly omissions: readonly Location[];
  readonly guards: readonly Location[];
  /** The workspace's packages whose source only our own hosts read. */
  readonly linked: readonly string[];
  /** Why the project could not be read. */
  readonly failure?: string;
}

function factsOf(project: Project): Facts {
  const { cx } = project;
  const files = relevantFiles(project);
  const omissions = files.flatMap((file) => report(cx, callsThatNeedTransformer(cx, file)).diagnostics);
  const guards = files.flatMap((file) => scanOf(cx, file).calls.filter((call) => libraryCallOf(cx, call) === "guard"));
  return {
    files: files.map(({ fileName }) => fileName),
    omissions: omissions.map(locationOf),
    guards: guards.map((call) => locationOf(spanOf(call))),
    linked: project.linkedPackages ?? [],
  };
}

export class Survey {
  private readonly facts = new Map<string, Facts>();

  async of(configs: readonly Config[]): Promise<Facts> {
    const all: Facts[] = [];
    for (const { path } of configs) all.push(this.facts.get(path) ?? (await this.read(path)));
    const failure = all.find((facts) => facts.failure)?.failure;
    return {
      files: all.flatMap(({ files }) => files),
      omissions: all.flatMap(({ omissions }) => omissions),
      guards: all.flatMap(({ guards }) => guards),
      linked: [...new Set(all.flatMap(({ linked }) => linked))],
      ...(failure ? { failure } : {}),
    };
  }

  /** A project comes before those that it references, which are then left unopened. */
  private async read(path: string): Promise<Facts> {
    let facts: Facts = { files: [], omissions: [], guards: [], linked: [] };
    try {
      for await (const project of openProjects(path)) {
        facts = factsOf(project);
        break;
      }
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      facts = { ...facts, failure: error.message };
    }
    this.facts.set(path, facts);
    return facts;
  }
}
