import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build, type BuildOptions } from "esbuild";
import { expect, test } from "vitest";
import { codesIn, Project, run, tsconfig } from "../support/project.js";

async function bundle(contents: string, options: BuildOptions = {}) {
  const stdin = { contents, loader: "ts", resolveDir: new Project({}).root } as const;
  const { outputFiles, metafile } = await build({
    stdin,
    bundle: true,
    minify: true,
    ...options,
    write: false,
    metafile: true,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

test("the main entry is under 3 kB, and is made of the runtime alone", async () => {
  const { text, inputs } = await bundle(`export * from "secretally";`, { format: "esm" });
  expect(gzipSync(text).length).toBeLessThan(3000);
  expect(inputs.filter((path) => !/secretally\/dist\/esm\/(?:index|runtime\/[\w-]+)\.js$|stdin/.test(path))).toEqual(
    [],
  );
});

test("under esbuild, and with no Node globals, the limit holds at run time", async () => {
  const { text } = await bundle(
    `import { safeEqual, Secret } from "secretally";
const failure = (action) => { try { action(); } catch (error) { return error.name + ": " + error.message; } };
const bytes = new Uint8Array([1]);
{ using held = Secret.new(bytes, 1); }
const [spent, equal] = Secret.new("k", 1).exposeSecret((k) => safeEqual(k, "k"));
report(equal, bytes[0], String(spent), failure(() => spent.exposeSecret(() => 0)), failure(() => Secret.new<string, 3>("k")));`,
    { target: "es2022" },
  );
  let results: unknown[] = [];
  runInNewContext(text, { report: (...values: unknown[]) => (results = values) });
  expect(results).toEqual([
    true,
    0,
    "Secret<[REDACTED]>",
    expect.stringMatching(/^ExposureLimitError/),
    expect.stringMatching(/^TypeError.*Secret.new\(value, 3\).*tspc/),
  ]);
});

test("import and require give one class, in Node and in types", async () => {
  const project = new Project({
    "made.cts": `import lib = require("secretally"); export const key = lib.Secret.new("k", 1); export const error = lib.UnsealError;`,
    "main.ts": `import { Secret, UnsealError } from "secretally"; import { seal } from "secretally/seal"; import { key, error } from "./made.cjs";
const same: Secret<string, 1> = key;
console.log(same instanceof Secret, error === UnsealError, typeof (await seal(same, new Uint8Array(32))));`,
  });
  expect(await project.tsc()).toMatchObject({ status: 0 });
  expect((await project.node("out/main.js")).stdout).toBe("true true string\n");
});

const ENTRIES = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((path) => path !== "./package.json")
  .map((path) => `secretally${path.slice(1)}`);

test("every entry point gives the same to import as to require", async () => {
  const project = new Project({
    "main.js": `import { createRequire } from "node:module";
const differences = {};
for (const entry of ${JSON.stringify(ENTRIES)}) {
  const [imported, required] = [await import(entry), createRequire(import.meta.url)(entry)];
  const pairs = "default" in imported ? [["default", required]] : Object.entries(required);
  differences[entry] = pairs.length ? pairs.filter(([name, value]) => imported[name] !== value).map(([name]) => name) : "empty";
}
console.log(JSON.stringify(differences));`,
  });
  const { stdout, stderr } = await project.node("main.js");
  expect([stderr, JSON.parse(stdout)]).toEqual(["", Object.fromEntries(ENTRIES.map((entry) => [entry, []]))]);
});

test.each(["seal", "guard", "fixed"])("secretally/%s bundles for a browser, from its ES modules", async (name) => {
  const { inputs } = await bundle(`export * from "secretally/${name}";`, { format: "esm", platform: "browser" });
  expect(inputs).toContainEqual(expect.stringContaining(`secretally/dist/esm/${name}/`));
  expect(inputs.filter((path) => !/secretally\/dist\/esm\/|stdin/.test(path))).toEqual([]);
});

test("each bundler's own types accept its plugin, through import and through require", async () => {
  const types = { vite: "Plugin", rollup: "Plugin", esbuild: "Plugin", webpack: "WebpackPluginInstance" };
  const uses = Object.entries(types).map(
    ([name, type]) => `import ${name} from "secretally/${name}";
export const ${name}Plugin: import("${name}").${type} = ${name}({ tsconfig: "tsconfig.json" });
// @ts-expect-error: there is no such option
${name}({ rules: {} });`,
  );
  const files = { "a.mts": uses.join("\n"), "b.cts": uses.join("\n"), "tsconfig.json": tsconfig({ noEmit: true }) };
  expect(await new Project(files, 7).tsc()).toMatchObject({ status: 0, stdout: "" });
});

test("a second copy of the package is evaluated natively and analysed too", async () => {
  const uses = `import { Secret, type Pow } from "secretally";\nexport const big: Pow<2n, 200> = ${2n ** 200n}n;\nSecret.new("k", 1).exposeSecret((k) => k);`;
  const project = new Project({ "main.ts": uses, "nested/main.ts": uses });
  const copy = "nested/node_modules/secretally";
  cpSync(join(project.modules, "secretally"), project.path(copy), { recursive: true });
  project.write({
    [`${copy}/package.json`]: project.read(`${copy}/package.json`).replace(/"version": "[^"]*"/, `"version": "0.0.1"`),
  });
  expect(codesIn(await project.tspc("--noEmit"))).toEqual([77105, 77105]);
});

test("an unhandled rejection of an async scope is still reported", async () => {
  const project = new Project({
    "main.js": `import { RTSecret } from "secretally"; RTSecret.new("k", 1).exposeSecret(async () => { throw new Error("unheard"); });`,
  });
  expect(await project.node("main.js")).toMatchObject({ status: 1, stderr: expect.stringContaining("unheard") });
});

test.each([
  ["publint", "--strict", "All good"],
  ["attw", "--no-color", "No problems found"],
])("%s finds nothing", async (tool, flag, verdict) => {
  expect(await run("npx", [tool, process.env.SECRETALLY_TARBALL ?? "", flag], ".")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(verdict),
  });
});
