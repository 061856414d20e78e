import { apiRole, esbuildRole, rollupRole, tsupRole, viteRole, webpackRole } from "./bundlers.js";
import { checkRole, jestRole, nestCompilerRole, tscRole } from "./compilers.js";
import { checkFirst } from "./remedies.js";
import type { Gap, Role } from "./role.js";
import { hasOption, optionOf, stepsOf, type Step } from "./scripts.js";
import { literalsIn, under, valuesOf } from "./settings.js";
import type { Toolchain } from "./toolchain.js";

export type Run = Role & { readonly step: Step };

/** `isPatchedBefore` says that an earlier step runs `ts-patch install`. */
type Recognise = (toolchain: Toolchain, step: Step, isPatchedBefore: boolean) => Role | undefined;

const RUNTIMES = ["node", "tsx", "ts-node", "bun", "deno"];
const SIDE_FILE = /^(?:\.\/)?(?:scripts?|tools|tooling|prisma|drizzle|docs?)\//;
const SIDE_SCRIPT = /:(?:docs?|storybook|examples?|demo|site|website|css|styles?|icons|assets|images|i18n)(?:$|[:-])/;

function hookless(toolchain: Toolchain, step: Step, name = step.tool): Role {
  const cause = `The "${step.script}" script runs ${name}, which loads no plugin of ours.`;
  return { fills: false, gap: checkFirst(toolchain, step, cause) };
}

const runtimeRole: Recognise = (toolchain, step, isPatchedBefore) => {
  const isTypeScript = (word: string): boolean =>
    /\.[cm]?tsx?$|^tsx$|^--experimental-(?:strip|transform)-types$/.test(word);
  const runsTypeScript = step.tool !== "node" || step.args.some(isTypeScript);
  return apiRole(toolchain, step, isPatchedBefore) ?? (runsTypeScript ? hookless(toolchain, step) : undefined);
};

const nestRole: Recognise = (toolchain, step, isPatchedBefore) => {
  if (step.args[0] !== "build" && step.args[0] !== "start") return undefined;
  const config = toolchain.configFor(
    step,
    optionOf(step, "-c", "--config"),
    "nest-cli",
    ".nestcli",
    ".nest-cli",
    "nest",
  );
  const options = under(config ? [config.setting] : [], "compilerOptions");
  const named = (key: string): string | undefined => valuesOf(options, key).find((value) => typeof value === "string");
  const builders = [optionOf(step, "-b", "--builder") ?? literalsIn(under(options, "builder"))].flat();
  if (builders.includes("webpack") || hasOption(step, "--webpack") || valuesOf(options, "webpack").includes(true)) {
    const given = optionOf(step, "--webpackPath") ?? named("webpackConfigPath") ?? named("configPath");
    return webpackRole(toolchain, { ...step, args: [] }, false, given);
  }
  const other = builders.find((builder) => builder === "swc" || builder === "rspack");
  if (other ?? toolchain.isNative) return hookless(toolchain, step, other ? `Nest with ${other}` : "Nest");
  const given = optionOf(step, "-p", "--path") ?? named("tsConfigPath") ?? named("configPath");
  return nestCompilerRole(toolchain, step, given, isPatchedBefore);
};

const each = (recognise: Recognise, ...tools: string[]): [string, Recognise][] =>
  tools.map((tool) => [tool, recognise]);

const TOOLS = new Map<string, Recognise>([
  ...each(checkRole, "secretally"),
  ...each(tscRole, "tsc", "tspc", "tsgo"),
  ...each(jestRole, "jest"),
  ...each(nestRole, "nest"),
  ...each(viteRole, "vite", "vitest"),
  ...each(rollupRole, "rollup"),
  ...each(esbuildRole, "esbuild"),
  ...each(tsupRole, "tsup", "tsup-node"),
  ...each(webpackRole, "webpack", "webpack-cli", "webpack-dev-server"),
  ...each(runtimeRole, ...RUNTIMES),
  ...each(
    (toolchain, step) => hookless(toolchain, step),
    ...["next", "nuxt", "astro", "swc", "babel", "parcel", "rspack", "rsbuild", "tsdown", "unbuild", "ncc", "wrangler"],
  ),
]);

export function runsOf(toolchain: Toolchain, steps: readonly Step[]): Run[] {
  return steps.flatMap((step, index) => {
    const patches = ({ tool, args }: Step): boolean => tool === "ts-patch" && ["install", "i"].includes(args[0] ?? "");
    const role = TOOLS.get(step.tool)?.(toolchain, step, steps.slice(0, index).some(patches));
    return role ? [{ ...role, step }] : [];
  });
}

export function runsIn(toolchain: Toolchain, script: string): Run[] {
  return runsOf(toolchain, stepsOf(toolchain.manifest, script));
}

/** Whether a run only does a job beside the build, such as writing a sitemap. */
export function isSideJob({ step, checks, gap }: Run): boolean {
  if (checks) return false;
  const runsHelper =
    RUNTIMES.includes(step.tool) && !!gap?.onlyChecks && step.args.some((word) => SIDE_FILE.test(word));
  return runsHelper || SIDE_SCRIPT.test(step.script);
}

/** The script that stands for the project's build. A project that runs its source as it is has none of that name. */
export function buildScriptOf(toolchain: Toolchain): string | undefined {
  const { scripts } = toolchain.manifest;
  if (scripts.has("build")) return "build";
  const variants = [...scripts.keys()].filter((name) => name.startsWith("build:"));
  const making = ["compile", "bundle", ...variants, "start", "dev"];
  const checking = ["test", "check", "typecheck", "type-check", "lint", "ci"];
  const isAboutProject = (name: string): boolean => runsIn(toolchain, name).some((run) => !isSideJob(run));
  return (
    making.find(isAboutProject) ??
    checking.find((name) => runsIn(toolchain, name).some(({ checks }) => checks)) ??
    checking.find(isAboutProject)
  );
}

/** The gap of the step that makes the JavaScript, as mending that one also fills in limits. */
export function mainGapOf(all: readonly Run[]): Gap | undefined {
  const main = all.filter((run) => !isSideJob(run));
  // Beside a bundler or a compiler, a script that is run as it is does some other job.
  const builders = main.filter(
    ({ step, gap, fills }) => fills !== undefined && !(RUNTIMES.includes(step.tool) && gap?.onlyChecks),
  );
  const runs = builders.length ? builders : main;
  return (runs.findLast(({ gap, fills }) => gap && fills === false) ?? runs.find(({ gap }) => gap))?.gap;
}
