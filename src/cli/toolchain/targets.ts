// The projects that `init` and `doctor` work on. At a workspace's root, which only starts its packages' builds, those
// are the packages: each has its own tools, and the task runner builds first what it imports.

import { dirname, join } from "node:path";
import { isRecord } from "../../analysis/findings/options.js";
import { CannotRun } from "../../workspace/errors.js";
import { manifestIn, membersOf } from "../../workspace/members.js";
import { findUp } from "../../workspace/packages.js";
import { displayPath, findConfig, isFile } from "../../workspace/tsconfig/read.js";
import { buildScriptOf, isSideJob, runsIn } from "./roles.js";
import { readManifest } from "./scripts.js";
import { Toolchain } from "./toolchain.js";

export interface Target {
  readonly configPath: string;
  /** Set for a package of the workspace. */
  readonly heading?: string;
}

function dependenciesOf(folder: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = manifestIn(folder);
  return [dependencies, devDependencies, peerDependencies].flatMap((list) => (isRecord(list) ? Object.keys(list) : []));
}

/** Those that depend on secretally, also by way of another. Where that does not tell, all of them. */
function membersWithSecrets(root: string): string[] {
  const members = membersOf(root);
  const [names, users] = [new Set<unknown>(["secretally"]), new Set<string>()];
  for (const name of names) {
    for (const member of members.filter((folder) => dependenciesOf(folder).some((other) => other === name))) {
      users.add(member);
      names.add(manifestIn(member).name);
    }
  }
  const isTold = users.size > 0 && !dependenciesOf(root).includes("secretally");
  return members.filter((member) => (!isTold || users.has(member)) && isFile(join(member, "tsconfig.json")));
}

function buildsItself(toolchain: Toolchain): boolean {
  const script = buildScriptOf(toolchain);
  const runs = script ? runsIn(toolchain, script) : [];
  if (runs.some(({ checks }) => checks)) return true;
  if (script && /^(?:build|compile|bundle)/.test(script)) return runs.some((run) => !isSideJob(run));
  return toolchain.projectsOf().some(({ path }) => path !== toolchain.configPath);
}

export async function targetsOf(project: string | undefined): Promise<Target[]> {
  const { folder } = readManifest(process.cwd());
  const nearest = findUp(process.cwd(), "tsconfig.json");
  const isBelowRoot = !!nearest && dirname(nearest).length > folder.length;
  const members = project === undefined && !isBelowRoot ? membersWithSecrets(folder) : [];
  const isRootsOwn = !!nearest && dirname(nearest) === folder;
  if (
    !members.length ||
    (isRootsOwn && (await Toolchain.use(nearest, (toolchain) => Promise.resolve(buildsItself(toolchain)))))
  )
    return [{ configPath: findConfig(project) }];
  return members.map((member) => ({
    configPath: join(member, "tsconfig.json"),
    heading: `In ${displayPath(member)}:`,
  }));
}

/** Works in a package's own folder, so that the paths and commands under its heading hold there. */
export async function useTarget<Result>(
  { configPath, heading }: Target,
  work: (toolchain: Toolchain) => Promise<Result>,
): Promise<Result> {
  const start = process.cwd();
  if (heading) process.chdir(dirname(configPath));
  try {
    return await Toolchain.use(configPath, work);
  } catch (error) {
    throw heading && error instanceof CannotRun ? new CannotRun(`${heading} ${error.message}`) : error;
  } finally {
    process.chdir(start);
  }
}

export function underHeading({ heading }: Target, report: string): string {
  return heading ? `${heading}\n${report.replace(/^(?=.)/gm, "  ")}` : report;
}
