// Drives each real bundler through its API, from `src/main.ts` to `out/main.cjs`, with the packed plugin.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { vi } from "vitest";
import { Project, tsconfig, type Files, type Version } from "./project.js";

export interface Verdict {
  errors: string;
  warnings: string;
}

export interface Settings {
  /** For our plugin. */
  options?: object;
  entry?: string;
  /** Plugins that stand before ours. */
  before?: object[];
  /** In place of the usual way to remove types. */
  compiler?: object;
  /** More of the bundler's own settings. */
  config?: object;
}

interface Driver {
  build(project: Project, settings?: Settings): Promise<Verdict>;
  /** Gives a function that stops it. */
  watch(project: Project, onBuild: (verdict: Verdict) => void): Promise<() => Promise<unknown>>;
}

export const OPTIONS = { module: "preserve", lib: ["es2022", "esnext.disposable"], rootDir: "src" };

export function bundlerProject(files: Files, version: Version = 6, pluginOptions = {}) {
  return new Project({ "tsconfig.json": tsconfig(OPTIONS, pluginOptions, { include: ["src"] }), ...files }, version);
}

export async function load(project: Project, name: string) {
  return import(pathToFileURL(createRequire(project.path("package.json")).resolve(name)).href);
}

async function pluginsOf(project: Project, name: string, { options, before = [] }: Settings) {
  return [...before, (await load(project, `secretally/${name}`)).default(options)];
}

const textOf = (messages: unknown[]) => stripVTControlCharacters(messages.join("\n"));
const verdict = (errors: unknown[], warnings: unknown[]) => ({ errors: textOf(errors), warnings: textOf(warnings) });
const entryOf = (project: Project, { entry = "src/main.ts" }: Settings) => project.path(entry);

async function settle(build: Promise<unknown>, warnings: string[]) {
  const errors = await build.then(
    () => [],
    (error: Error) => [error.message],
  );
  return verdict(errors, warnings);
}

interface Watcher {
  on(name: "event", listener: (event: { code: string; error?: Error }) => void): void;
  close(): Promise<void>;
}

function follow(watcher: Watcher, warnings: string[], onBuild: (verdict: Verdict) => void) {
  watcher.on("event", ({ code, error }) => {
    if (code === "ERROR" || code === "BUNDLE_END") onBuild(verdict(error ? [error.message] : [], warnings.splice(0)));
  });
  return () => watcher.close();
}

async function viteConfig(project: Project, settings: Settings, warnings: string[], watch: object | null) {
  const { createLogger } = await load(project, "vite");
  return {
    root: project.root,
    configFile: false,
    logLevel: "warn",
    customLogger: { ...createLogger("silent"), warn: (message: string) => warnings.push(message) },
    plugins: await pluginsOf(project, "vite", settings),
    ssr: { external: ["secretally"] },
    build: {
      ssr: entryOf(project, settings),
      outDir: "out",
      sourcemap: true,
      watch,
      rolldownOptions: { output: { format: "cjs", entryFileNames: "main.cjs" }, checks: { pluginTimings: false } },
    },
    ...settings.config,
  };
}

const vite: Driver = {
  async build(project, settings = {}) {
    const warnings: string[] = [];
    const config = await viteConfig(project, settings, warnings, null);
    return settle((await load(project, "vite")).build(config), warnings);
  },
  async watch(project, onBuild) {
    const warnings: string[] = [];
    const config = await viteConfig(project, {}, warnings, {});
    return follow(await (await load(project, "vite")).build(config), warnings, onBuild);
  },
};

async function rollupConfig(project: Project, settings: Settings, warnings: string[]) {
  const compiler = settings.compiler ?? (await import("rollup-plugin-esbuild")).default({ tsconfig: false });
  return {
    input: entryOf(project, settings),
    external: [/^secretally/, /^node:/],
    // Ours stands last, and must still get the source.
    plugins: [compiler, ...(await pluginsOf(project, "rollup", settings))],
    onwarn: ({ message }: Error) => warnings.push(message),
    output: { file: project.path("out/main.cjs"), format: "cjs", sourcemap: true },
    ...settings.config,
  };
}

const rollup: Driver = {
  async build(project, settings = {}) {
    const warnings: string[] = [];
    const config = await rollupConfig(project, settings, warnings);
    const build = async () => (await (await load(project, "rollup")).rollup(config)).write(config.output);
    return settle(build(), warnings);
  },
  async watch(project, onBuild) {
    const warnings: string[] = [];
    return follow((await load(project, "rollup")).watch(await rollupConfig(project, {}, warnings)), warnings, onBuild);
  },
};

async function esbuildConfig(project: Project, settings: Settings, onBuild: (verdict: Verdict) => void) {
  const { formatMessages } = await load(project, "esbuild");
  const report = async ({ errors, warnings }: Record<string, object[]>) =>
    onBuild(
      verdict(await formatMessages(errors, { kind: "error" }), await formatMessages(warnings, { kind: "warning" })),
    );
  const reporter = { name: "reporter", setup: (build: { onEnd(listener: unknown): void }) => build.onEnd(report) };
  return {
    absWorkingDir: project.root,
    entryPoints: [entryOf(project, settings)],
    outfile: "out/main.cjs",
    bundle: true,
    packages: "external",
    platform: "node",
    sourcemap: true,
    logLevel: "silent",
    plugins: [...(await pluginsOf(project, "esbuild", settings)), reporter],
    ...settings.config,
  };
}

const esbuild: Driver = {
  async build(project, settings = {}) {
    let reported: Verdict | undefined;
    const config = await esbuildConfig(project, settings, (result) => void (reported = result));
    const { errors } = await settle((await load(project, "esbuild")).build(config), []);
    if (!reported || !errors !== !reported.errors) throw new Error(`The outcome is not what was reported: ${errors}`);
    return reported;
  },
  async watch(project, onBuild) {
    const context = await (await load(project, "esbuild")).context(await esbuildConfig(project, {}, onBuild));
    await context.watch();
    return () => context.dispose();
  },
};

async function webpackCompiler(project: Project, settings: Settings) {
  return (await load(project, "webpack")).default({
    context: project.root,
    mode: "development",
    target: "node",
    devtool: "source-map",
    entry: entryOf(project, settings),
    output: { path: project.path("out"), filename: "main.cjs", module: false },
    externals: { secretally: "commonjs secretally" },
    resolve: { extensions: [".ts", ".js"], extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\.tsx?$/, ...(settings.compiler ?? { loader: "esbuild-loader" }) }] },
    plugins: await pluginsOf(project, "webpack", settings),
    ...settings.config,
  });
}

type Stats = { toJson(options: string): Record<string, Error[]> };

function webpackVerdict(error: Error | null, stats: Stats) {
  if (error) return verdict([error], []);
  const { errors, warnings } = stats.toJson("errors-warnings");
  return verdict(...([errors, warnings].map((list) => list.map(({ message }) => message)) as [string[], string[]]));
}

const webpack: Driver = {
  async build(project, settings = {}) {
    const compiler = await webpackCompiler(project, settings);
    return new Promise((resolve) =>
      compiler.run((error: Error, stats: Stats) => compiler.close(() => resolve(webpackVerdict(error, stats)))),
    );
  },
  async watch(project, onBuild) {
    const compiler = await webpackCompiler(project, {});
    compiler.watch({}, (error: Error, stats: Stats) => onBuild(webpackVerdict(error, stats)));
    return () => new Promise((resolve) => compiler.close(resolve));
  },
};

export const BUNDLERS = { vite, rollup, esbuild, webpack };
export const BUNDLER_NAMES = Object.keys(BUNDLERS) as (keyof typeof BUNDLERS)[];
export const CLEAN: Verdict = { errors: "", warnings: "" };

export function runBundle(project: Project) {
  return project.node("--enable-source-maps", "out/main.cjs");
}

/** A program whose limit is only a type, in a file that no bundler takes, and whose verdict depends on two more. */
export const PROGRAM = {
  "src/limit.ts": `export type Limit = 2;\n`,
  "src/sink.ts": `export interface Sink { take(text: string): void }\n`,
  "src/quiet.ts": `import type { Sink } from "./sink";\nexport class Quiet implements Sink { take(text: string) { void text.length; } }\n`,
  "src/main.ts": `import { Secret } from "secretally";
import type { Limit } from "./limit";
import type { Sink } from "./sink";
export const key: Secret<string, Limit> = Secret.new("hunter2-hunter2");
export const limit = key.limit;
console.log("limit", limit);
export function send(sink: Sink) { Secret.new("hunter2-hunter2", 1).exposeSecret((k) => { sink.take(k); }); }
`,
};

export const LEAK = `import { Secret } from "secretally";
Secret.new("hunter2-hunter2", 1).exposeSecret((k) => {
  console.log(k);
});
`;

/** In place of `src/quiet.ts`, it makes a leak of a file that does not import it. */
export const LOUD = PROGRAM["src/quiet.ts"].replace("void text.length", "console.log(text)");

/** Saves again now and then until the change shows, because no watcher says when it has begun to watch a file. */
export async function save(project: Project, files: Files, check: () => unknown) {
  let savedAt = 0;
  const attempt = () => {
    if (Date.now() - savedAt > 5000) {
      project.write(files);
      savedAt = Date.now();
    }
    return check();
  };
  await vi.waitFor(attempt, { timeout: 90_000, interval: 100 });
}
