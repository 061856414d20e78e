// Set-ups, with what `doctor` must say of each.

import { tsconfig, type Files, type Version } from "./project.js";

/** A name, a compiler, the files, whether the build is checked, and what the report says from there on. */
export type SetUp = [name: string, version: Version, files: Files, isActive: boolean, report: RegExp];

export const scripts = (all: Record<string, string>, rest: object = {}) => ({
  "package.json": JSON.stringify({ scripts: all, ...rest }),
});
export const build = (command: string) => scripts({ build: command });

export const VALUED = { "src/main.ts": `import { Secret } from "secretally";\nSecret.new("k", 2);` };
const TYPED = {
  "src/main.ts": `import { Secret } from "secretally";\nexport const s: Secret<string, 2> = Secret.new("k");`,
};
const SOLUTION = {
  "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app.json" }, { path: "tools.json" }] }),
  "app.json": tsconfig({ composite: true, types: [] }, {}, { include: ["src"] }),
  "tools.json": tsconfig({ composite: true, types: [] }, {}, { include: ["tool.ts"] }),
  "tool.ts": "export {};",
};

const vite = (text: string, command = "vite build") => ({ ...build(command), "vite.config.ts": text });
const VITE = `import { defineConfig } from "vite"; import check from "secretally/vite";
const plugins = [check()]; export default defineConfig(() => { return { plugins }; });`;
const webpack = (options: string, plugins = "") => ({
  ...build("webpack --mode production"),
  "webpack.config.js": `const Fork = require("fork-ts-checker-webpack-plugin");
module.exports = { module: { rules: [{ loader: "ts-loader", options: { ${options} } }] }, plugins: [${plugins}] };`,
});
const PATCHED = `compiler: "ts-patch/compiler"`;
const FORK = `new Fork({ typescript: { typescriptPath: require.resolve("ts-patch/compiler") } })`;
const jest = (options: string, compilerOptions = {}) => ({
  ...scripts({ test: "jest" }),
  "tsconfig.json": tsconfig({ types: [], ...compilerOptions }),
  "jest.config.cjs": `module.exports = { transform: { "ts$": ["ts-jest", { ${options} }] } };`,
});

export const COMMON_SET_UPS: SetUp[] = [
  ["tspc", 6, build("tspc -p tsconfig.json"), true, /^tspc caught/],
  ["a missing entry", 6, { "tsconfig.json": "{}" }, false, /^tsconfig.json has no plugin entry/],
  [
    "half an entry",
    6,
    { "tsconfig.json": tsconfig({ types: [] }, { transformProgram: undefined }) },
    false,
    /lacks "transformProgram".*\nEditor +active/,
  ],
  ["plain tsc", 6, build("rimraf out && tsc -b"), false, /^The "build" script runs plain tsc[^]*rimraf out && tspc -b/],
  ["a mismatched ts-patch", 5, build("tspc"), false, /^ts-patch 4\S+ does not match TypeScript 5.*ts-patch@3/],
  ["tspc on a solution", 6, { ...SOLUTION, ...build("tspc") }, false, /without -b/],
  ["check before tsc", 6, build("secretally check && tsc"), true, /secretally check/],
  ["TypeScript 7", 7, build("tsc"), false, /^TypeScript 7\S+ loads no plugins[^]*"secretally check && tsc"/],
  ["TypeScript 7 with check", 7, build("secretally check && tsc"), true, /secretally check/],
  ["tspc on TypeScript 7", 7, build("secretally check && tspc"), false, /ts-patch cannot run on TypeScript 7/],
  ["a check that cannot fail", 7, build("secretally check; tsc"), false, /failure is lost/],
  [
    "a check that the build does not run",
    7,
    scripts({ build: "next build", lint: "secretally check" }),
    false,
    /secretally check && next build/,
  ],
  ["a script with a key in it", 7, build("KEY=made-up next build"), false, /&& KEY=\.{3} next build/],
  ["Vite", 7, vite(VITE), true, /^vite.config.ts uses the plugin/],
  [
    "Vite with the plugin in a comment",
    7,
    vite(VITE.replace("check()", "/* check() */")),
    false,
    /plugins: \[secretally\(\)\]/,
  ],
  [
    "a limit that nothing fills in",
    7,
    { ...TYPED, ...build("secretally check && tsup") },
    false,
    /would throw, first at src\/main.ts:2[^]*esbuildPlugins/,
  ],
];

export const OTHER_SET_UPS: SetUp[] = [
  ["no script", 6, {}, false, /"build": "tspc"/],
  ["tspc -b on a solution", 6, { ...SOLUTION, ...build("tspc -b") }, true, /^tspc caught/],
  ["tspc on the one project with secrets", 6, { ...SOLUTION, ...build("tspc -p app.json") }, true, /^tspc caught/],
  ["tspc on another project", 6, { ...SOLUTION, ...build("tspc -p tools.json") }, false, /does not check app.json/],
  [
    "check on another project",
    7,
    { ...SOLUTION, ...build("secretally check -p tools.json && tsc -b") },
    false,
    /does not check app.json/,
  ],
  [
    "a tsconfig for the build",
    6,
    { ...build("tspc -p build.json"), "build.json": `{ "extends": "./tsconfig.json" }` },
    true,
    /^tspc/,
  ],
  [
    "one that hides the entry",
    6,
    { ...build("tspc -p build.json"), "build.json": tsconfig({ plugins: [] }) },
    false,
    /^build.json has no plugin entry/,
  ],
  ["tspc -b beside tsc -b", 6, scripts({ build: "tspc -b", types: "tsc -b" }), false, /After the "types" script/],
  ["tspc -b --force beside it", 6, scripts({ build: "tspc -b --force", types: "tsc -b" }), true, /^tspc/],
  ["tspc --version", 6, build("tspc --version && tsc"), false, /plain tsc/],
  ["an unknown tool", 7, build("make"), false, /secretally check && make/],
  ["a check in prebuild", 7, scripts({ prebuild: "npx secretally check", build: "next build" }), true, /"prebuild"/],
  ["Vite as it comes", 6, vite("export default {};"), false, /secretally\/vite/],
  [
    "Vite with the plugin only imported",
    6,
    vite(`import check from "secretally/vite"; export default { plugins: [] };`),
    false,
    /secretally\/vite/,
  ],
  [
    "Vite with a shared config",
    6,
    { ...vite(`export { default } from "./shared.js";`), "shared.ts": VITE },
    true,
    /uses the plugin/,
  ],
  [
    "tspc --noEmit before Vite",
    6,
    vite("export default {};", "tspc --noEmit && vite build"),
    true,
    /keep passing them as values/,
  ],
  [
    "the same with a limit as a type",
    6,
    { ...TYPED, ...vite("export default {};", "tspc --noEmit && vite build") },
    false,
    /would throw[^]*secretally\/vite/,
  ],
  ["Vite's plugin with a limit as a type", 7, { ...TYPED, ...vite(VITE) }, true, /uses the plugin/],
  ["vitest", 7, { ...vite(VITE), ...scripts({ test: "vitest run" }) }, true, /uses the plugin/],
  [
    "vitest with a config of its own",
    7,
    { ...vite(VITE), ...scripts({ build: "vite build", test: "vitest" }), "vitest.config.ts": "export default {};" },
    true,
    /Tests +inactive +vitest.config.ts/,
  ],
  [
    "Rollup",
    6,
    {
      ...build("rollup -c"),
      "rollup.config.mjs": `import s from "secretally/rollup"; export default [{ plugins: [s()] }];`,
    },
    true,
    /secretally\/rollup/,
  ],
  [
    "Rollup without",
    6,
    { ...build("rollup -c"), "rollup.config.mjs": "export default {};" },
    false,
    /secretally\/rollup/,
  ],
  [
    "esbuild's API",
    7,
    {
      ...build("node make.mjs"),
      "make.mjs": `import * as esbuild from "esbuild"; import s from "secretally/esbuild"; await esbuild.build({ plugins: [s()] });`,
    },
    true,
    /^make.mjs uses/,
  ],
  [
    "esbuild's API without",
    6,
    { ...build("node make.mjs"), "make.mjs": `import { build } from "esbuild"; await build({});` },
    false,
    /secretally\/esbuild/,
  ],
  ["esbuild's command", 7, build("esbuild src/main.ts --bundle"), false, /takes no plugins/],
  [
    "tsup",
    6,
    {
      ...build("tsup"),
      "tsup.config.ts": `import s from "secretally/esbuild"; export default { esbuildPlugins: [s()] };`,
    },
    true,
    /secretally\/esbuild/,
  ],
  ["tsup as it comes", 6, build("tsup"), false, /esbuildPlugins/],
  [
    "webpack's plugin",
    7,
    webpack("transpileOnly: true", `require("secretally/webpack")()`),
    true,
    /secretally\/webpack/,
  ],
  ["ts-loader", 6, webpack(""), false, /^ts-loader uses the plain compiler/],
  ["ts-loader, patched", 6, { ...TYPED, ...webpack(PATCHED) }, true, /^ts-loader uses the patched/],
  [
    "ts-loader, patched, with transpileOnly",
    6,
    webpack(`${PATCHED}, transpileOnly: true`),
    false,
    /^With transpileOnly/,
  ],
  ["fork-ts-checker", 6, webpack(PATCHED, "new Fork()"), false, /^With transpileOnly/],
  ["fork-ts-checker, patched", 6, webpack("", FORK), true, /^fork-ts-checker.*as values/],
  [
    "the same with a limit as a type",
    6,
    { ...TYPED, ...webpack("", FORK) },
    false,
    /would throw[^]*secretally\/webpack/,
  ],
  [
    "ts-jest",
    6,
    scripts({ test: "jest" }, { jest: { preset: "ts-jest" } }),
    false,
    /^ts-jest uses the plain[^]*ts-patch\/compiler/,
  ],
  [
    "ts-jest, patched",
    6,
    jest(`${PATCHED}, tsconfig: { isolatedModules: false }`, { isolatedModules: true }),
    true,
    /^ts-jest/,
  ],
  ["ts-jest with isolatedModules", 6, jest(PATCHED, { isolatedModules: true }), false, /isolatedModules/],
  ["ts-jest without diagnostics", 6, jest(`${PATCHED}, diagnostics: false`), false, /diagnostics/],
  ["Nest", 6, build("nest build"), false, /ts-patch install && nest build/],
  ["Nest, patched", 6, build("ts-patch install && nest build"), true, /^Nest/],
  [
    "Nest with swc",
    6,
    { ...build("ts-patch install && nest build"), "nest-cli.json": `{ "compilerOptions": { "builder": "swc" } }` },
    false,
    /Nest with swc/,
  ],
  ...["tsx src/main.ts", "bun src/main.ts", "bun run src/main.ts", "node src/main.ts"].flatMap((start): SetUp[] => [
    [start, 7, scripts({ start }), false, new RegExp(`"start": "secretally check && ${start}"`)],
    [`check before ${start}`, 7, scripts({ start: `secretally check && ${start}` }), true, /as values/],
  ]),
];
