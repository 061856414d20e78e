// A script counts as checked only on evidence: one of its steps runs the checks, on this project, and can fail it.

import { plural } from "../../analysis/findings/findings.js";
import { findPluginEntry, readOptions } from "../../analysis/findings/options.js";
import { displayPath, effectivePlugins, type Config } from "../../workspace/tsconfig/read.js";
import { formatLocation } from "../formats/pretty.js";
import { checkFirst, noPatchOn7 } from "../toolchain/remedies.js";
import type { Gap } from "../toolchain/role.js";
import { buildScriptOf, mainGapOf, runsIn, type Run } from "../toolchain/roles.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import type { Layer } from "./layer.js";
import { entryProblems, patchProblems, skipProblems } from "./patch.js";
import type { Survey } from "./survey.js";

const linesOf = (gap: Gap | undefined): string[] => (gap ? [gap.cause, ...gap.remedy] : []);

/** A build often has a tsconfig of its own that leaves tests out, so sharing files with one that is checked will do. */
async function uncheckedProjects(toolchain: Toolchain, survey: Survey, checked: readonly Config[]): Promise<Config[]> {
  const projects = toolchain.projectsOf();
  const others = projects.filter((config) => !checked.some(({ path }) => path === config.path));
  if (!others.length) return [];
  if (!(await survey.of(projects)).files.length) {
    const roots = new Set(checked.flatMap((config) => toolchain.meaningOf(config).fileNames));
    return others.filter((config) => !toolchain.meaningOf(config).fileNames.some((fileName) => roots.has(fileName)));
  }
  const seen = new Set((await survey.of(checked)).files);
  const unchecked: Config[] = [];
  for (const config of others) {
    const { files } = await survey.of([config]);
    if (files.length && !files.some((fileName) => seen.has(fileName))) unchecked.push(config);
  }
  return unchecked;
}

function ownProblemsOf(toolchain: Toolchain, { checks, step }: Run): string[] {
  if (!checks) return [];
  const { projects = [], needsPatch, maySkip } = checks;
  const tool = step.tool === "secretally" ? "secretally check" : step.tool;
  const bad = (checks.projects ?? toolchain.projectsOf()).flatMap((config) =>
    readOptions(findPluginEntry(effectivePlugins(config))).problems.map(
      (problem) => `${displayPath(config.path)}: ${problem}`,
    ),
  );
  return [
    ...(step.isGate
      ? []
      : [
          `In the "${step.script}" script, \`${tool}\` may not run, or its failure is lost. Join the commands with &&.`,
        ]),
    ...(needsPatch ? patchProblems(toolchain, projects) : []),
    ...(maySkip ? skipProblems(toolchain, projects) : []),
    ...bad,
  ];
}

async function checkProblems(
  toolchain: Toolchain,
  survey: Survey,
  script: string,
  runs: readonly Run[],
): Promise<string[]> {
  const checkers = runs
    .filter(({ checks }) => checks)
    .map((run) => ({ ...run, problems: ownProblemsOf(toolchain, run) }));
  const cause = `Nothing that the "${script}" script runs is known to run the checks.`;
  if (!checkers.length) return linesOf(mainGapOf(runs) ?? checkFirst(toolchain, { script }, cause));
  const working = checkers.filter(({ problems }) => !problems.length);
  if (working.some(({ checks }) => !checks?.projects)) return [];
  const unchecked = await uncheckedProjects(
    toolchain,
    survey,
    working.flatMap(({ checks }) => checks?.projects ?? []),
  );
  if (working.length && !unchecked.length) return [];
  const problems = [...new Set(checkers.flatMap(({ problems }) => problems))];
  if (problems.length) return problems;
  const gap = checkers.find(({ gap, fills }) => gap && fills !== false)?.gap;
  const names = unchecked.map(({ path }) => displayPath(path)).join(", ");
  return linesOf(gap ?? checkFirst(toolchain, { script }, `The "${script}" script does not check ${names}.`));
}

async function scriptLayer(toolchain: Toolchain, survey: Survey, name: string, script: string): Promise<Layer> {
  const runs = runsIn(toolchain, script);
  const crash = toolchain.isNative ? runs.find(({ step }) => step.tool === "tspc") : undefined;
  const problems = crash ? linesOf(crash.gap) : await checkProblems(toolchain, survey, script, runs);
  const detail = runs.findLast(({ checks, step }) => checks && step.isGate)?.checks?.detail ?? "";
  // A script that only checks leaves the running to another.
  const makers = runs.some(({ fills }) => fills !== undefined) ? runs : runsIn(toolchain, "start");
  const isFilled = makers.some(({ fills }) => fills) && !makers.some(({ fills }) => fills === false);
  if (problems.length || isFilled) return { name, problems, detail };
  const { omissions } = await survey.of(toolchain.projectsOf());
  const [first] = omissions;
  if (!first) return { name, problems, detail: `${detail} Nothing fills in limits, so keep passing them as values.` };
  const gap = mainGapOf(makers.filter(({ fills }) => fills === false));
  const cause = `The checks run, but nothing fills in limits: ${plural(omissions.length, "call")} would throw, first at ${formatLocation(first)}.`;
  const remedy = gap && !gap.onlyChecks ? ["Or:", ...gap.remedy] : [];
  return { name, detail, problems: [cause, "Pass each limit as a value, as in Secret.new(value, 2).", ...remedy] };
}

/** The patched compiler sees what tsc does, which of such a package is only its declarations. */
async function withUnreadPackages(toolchain: Toolchain, survey: Survey, script: string, layer: Layer): Promise<Layer> {
  const readsSource = runsIn(toolchain, script).some(({ checks, step }) => checks && !checks.needsPatch && step.isGate);
  const { linked } = layer.problems.length || readsSource ? { linked: [] } : await survey.of(toolchain.projectsOf());
  if (!linked.length) return layer;
  const note = `It does not follow secrets into ${linked.join(", ")}, of which it sees only the built declarations.`;
  const remedy = 'Add those to the tsconfig\'s "references", or run `secretally check` in the build too.';
  return { ...layer, detail: [layer.detail, note, remedy].join("\n") };
}

export async function buildLayer(toolchain: Toolchain, survey: Survey): Promise<Layer> {
  const script = buildScriptOf(toolchain);
  if (script) {
    const checked = await scriptLayer(toolchain, survey, "Build", script);
    const layer = await withUnreadPackages(toolchain, survey, script, checked);
    const isUnsaid = toolchain.isNative && !layer.problems.join().includes("ts-patch");
    const note = isUnsaid && (layer.problems.length || toolchain.dependsOn("ts-patch")) ? noPatchOn7(toolchain) : "";
    if (!note) return layer;
    return layer.problems.length
      ? { ...layer, problems: [...layer.problems, note] }
      : { ...layer, detail: `${layer.detail} ${note}` };
  }
  const entries = toolchain.isNative ? [] : entryProblems(toolchain.projectsOf(), ["transform", "transformProgram"]);
  const isSolution = toolchain.projectsOf().some(({ path }) => path !== toolchain.configPath);
  const flag = isSolution ? " -b" : "";
  const command = toolchain.isNative ? `secretally check && tsc${flag}` : `tspc${flag}`;
  const none = [
    `No script builds the project, so nothing shows that the checks run. Add to package.json:`,
    `  "build": "${command}"`,
    ...(toolchain.isNative ? [noPatchOn7(toolchain)] : []),
  ];
  return { name: "Build", detail: "", problems: entries.length ? entries : none };
}

/** Tests that compile the source themselves. The build is what must stop a leak, so this is optional. */
export async function testLayers(toolchain: Toolchain, survey: Survey): Promise<Layer[]> {
  if (buildScriptOf(toolchain) === "test" || !runsIn(toolchain, "test").length) return [];
  return [{ ...(await scriptLayer(toolchain, survey, "Tests", "test")), isOptional: true }];
}
