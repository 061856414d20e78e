// The tools that take one of our bundler plugins.

import { resolve } from "node:path";
import { displayPath, isFile } from "../../workspace/tsconfig/read.js";
import { isPatchedCompiler, projectAt } from "./compilers.js";
import { addPlugin, type Bundler } from "./remedies.js";
import type { Role } from "./role.js";
import { optionOf, type Step } from "./scripts.js";
import { callsOf, find, literalsIn, under, valuesOf, type Setting } from "./settings.js";
import type { Toolchain } from "./toolchain.js";

function pluginRole(bundler: Bundler, file: string, settings: readonly Setting[], key = "plugins"): Role {
  const plugin = `secretally/${bundler}`;
  if (callsOf(under(settings, key), plugin).length)
    return { checks: { needsPatch: false, detail: `${file} uses the plugin ${plugin}.` }, fills: true };
  const entries = literalsIn(under(settings, "entry", "input", "entryPoints")).map(String);
  const isCompiled =
    entries.some((entry) => /\.[cm]?js$/.test(entry)) && !entries.some((entry) => /\.[cm]?tsx?$/.test(entry));
  const cause = `${file} does not use the plugin ${plugin}, so ${bundler} runs none of the checks.`;
  return { fills: isCompiled ? undefined : false, gap: addPlugin(bundler, file, cause, key) };
}

function configOf(
  toolchain: Toolchain,
  step: Step,
  stems: string[],
  given = optionOf(step, "-c", "--config"),
): [file: string, settings: Setting[]] {
  const config = toolchain.configFor(step, given, ...stems);
  return config ? [displayPath(config.path), [config.setting]] : [given ?? `${stems.at(-1) ?? ""}.mjs`, []];
}

export function viteRole(toolchain: Toolchain, step: Step): Role | undefined {
  const [command, root] = step.args;
  if (command === "preview") return undefined;
  if (step.tool === "vitest") return pluginRole("vite", ...configOf(toolchain, step, ["vitest.config", "vite.config"]));
  const stem = step.tool === "vite" && root && !root.startsWith("-") && !command?.startsWith("-") ? `${root}/` : "";
  return pluginRole("vite", ...configOf(toolchain, step, [`${stem}vite.config`]));
}

export function rollupRole(toolchain: Toolchain, step: Step): Role {
  const [file, settings] = configOf(toolchain, step, ["rollup.config"]);
  if (step.args.some((word) => /^(?:-[a-z]*c[a-z]*$|--config\b)/.test(word)))
    return pluginRole("rollup", file, settings);
  return {
    fills: false,
    gap: addPlugin("rollup", file, "Without -c, rollup reads no config, and so loads no plugin."),
  };
}

export function tsupRole(toolchain: Toolchain, step: Step): Role {
  const [file, settings] = configOf(toolchain, step, ["tsup.config"]);
  return pluginRole("esbuild", file, step.args.includes("--no-config") ? [] : settings, "esbuildPlugins");
}

export function esbuildRole(_: Toolchain, { args }: Step): Role {
  const cause = "The esbuild command takes no plugins; only its JavaScript API does.";
  const fills = args.some((word) => /\.[cm]?tsx?$/.test(word)) ? false : undefined;
  return { fills, gap: addPlugin("esbuild", "a script that calls esbuild's build()", cause) };
}

/** Without our plugin, webpack can still reach the transformer through ts-loader or fork-ts-checker. */
function webpackRoleOf(
  toolchain: Toolchain,
  step: Step,
  [file, settings]: [string, Setting[]],
  isPatchedBefore: boolean,
): Role {
  const own = pluginRole("webpack", file, settings);
  if (own.checks || toolchain.isNative) return own;
  const isPatched = (holders: readonly Setting[], key: string): boolean =>
    isPatchedBefore || toolchain.isPatched("typescript") || isPatchedCompiler(literalsIn(under(holders, key)));
  const checksOf = (name: string, holders: readonly Setting[]): NonNullable<Role["checks"]> => {
    const given = valuesOf(holders, "configFile").findLast((path) => typeof path === "string");
    const detail = `${name} uses the patched compiler, which caught the mistake in a trial program.`;
    return { projects: projectAt(toolchain, toolchain.tsconfigFor(step, given)), needsPatch: true, detail };
  };
  const gapOf = (cause: string): Role["gap"] => addPlugin("webpack", file, cause);

  const rules = under(settings, "rules");
  const hasLoader = find(rules, ({ literal }) => /(?:^|\/)ts-loader(?:$|[/?])/.test(String(literal))).length > 0;
  const checkers = callsOf(under(settings, "plugins"), "fork-ts-checker-webpack-plugin");
  // ts-loader leaves the checking to fork-ts-checker unless it is told otherwise.
  const modes = [...valuesOf(rules, "transpileOnly"), ...valuesOf(rules, "happyPackMode").filter(Boolean)];
  const isTranspileOnly =
    modes.length || under(rules, "transpileOnly").length ? modes.includes(true) || !modes.length : checkers.length > 0;
  if (hasLoader && !isTranspileOnly && isPatched(rules, "compiler"))
    return { checks: checksOf("ts-loader", rules), fills: true };
  if (checkers.length && isPatched(checkers, "typescriptPath")) {
    const gap = gapOf("fork-ts-checker only checks; what webpack emits has no limits filled in.");
    return { checks: checksOf("fork-ts-checker", checkers), fills: false, gap };
  }
  if (!hasLoader) return own;
  const cause = isTranspileOnly
    ? "With transpileOnly, ts-loader compiles each file alone, and runs none of the checks."
    : "ts-loader uses the plain compiler, which loads no plugin.";
  return { fills: false, gap: gapOf(cause) };
}

export function webpackRole(toolchain: Toolchain, step: Step, isPatchedBefore: boolean, given?: string): Role {
  return webpackRoleOf(toolchain, step, configOf(toolchain, step, ["webpack.config"], given), isPatchedBefore);
}

/** A build script that calls a bundler's API. */
export function apiRole(toolchain: Toolchain, step: Step, isPatchedBefore: boolean): Role | undefined {
  const path = step.args
    .filter((word) => /\.[cm]?[jt]s$/.test(word))
    .map((word) => resolve(step.folder, word))
    .findLast(isFile);
  const calls =
    (path && toolchain.settings?.callsIn(path, ["build", "buildSync", "context", "watch", "rollup", "webpack"])) || [];
  for (const bundler of ["esbuild", "rollup", "vite", "webpack"] as const) {
    const [file, settings] = [displayPath(path ?? ""), callsOf(calls, bundler)];
    if (!settings.length) continue;
    if (bundler === "webpack") return webpackRoleOf(toolchain, step, [file, settings], isPatchedBefore);
    const role = pluginRole(bundler, file, settings);
    const readsConfig = bundler === "vite" && !role.checks && !under(settings, "configFile").length;
    return readsConfig ? viteRole(toolchain, { ...step, args: [] }) : role;
  }
  return undefined;
}
