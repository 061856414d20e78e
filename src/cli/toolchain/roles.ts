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

function hookless(toolchain: Toolchain, { tool, script }: Step, name = tool): Role {
  const cause = `The "${script}" script runs ${name}, which loads no plugin of ours.`;
  return { fills: false, gap: checkFirst(toolchain, script, cause) };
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
  ...each(runtimeRole, "node", "tsx", "ts-node", "bun", "deno"),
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

/** The script that stands for the project's build. A project that runs its source as it is has none of that name. */
export function buildScriptOf(toolchain: Toolchain): string | undefined {
  const { scripts } = toolchain.manifest;
  if (scripts.has("build")) return "build";
  const variants = [...scripts.keys()].filter((name) => name.startsWith("build:"));
  const making = ["compile", "bundle", ...variants, "start", "dev"];
  const checking = ["test", "check", "typecheck", "type-check", "lint", "ci"];
  return (
    making.find((name) => runsIn(toolchain, name).length) ??
    checking.find((name) => runsIn(toolchain, name).some(({ checks }) => checks)) ??
    checking.find((name) => runsIn(toolchain, name).length)
  );
}

/** The gap of the step that makes the JavaScript, as mending that one also fills in limits. */
export function mainGapOf(runs: readonly Run[]): Gap | undefined {
  return (runs.findLast(({ gap, fills }) => gap && fills === false) ?? runs.find(({ gap }) => gap))?.gap;
}
