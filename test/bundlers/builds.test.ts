import { existsSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BUNDLER_NAMES, bundlerProject, BUNDLERS, CLEAN, LEAK, load, OPTIONS, runBundle } from "../support/bundlers.js";
import { tsconfig, type Version } from "../support/project.js";

/** Every shape of call, after a byte order mark and characters that UTF-8 and UTF-16 count differently. */
const TYPED = `\uFEFF// 🔑 é\r
import { reify, RTSecret, Secret, type Mul, type Reified, type Unlimited } from "secretally";\r
import type { Two } from "./types";
const key: Secret<string, Two> = Secret.new("k",);
const endless: RTSecret<string, Unlimited> = RTSecret.new("k");
function pair<A extends number, B extends number>(label?: unknown, a?: Reified<A>, b?: Reified<B>) { return [label, a, b]; }
class Box<N extends number> { size; constructor(size?: Reified<N>) { this.size = size; } }
const spread: [string] = ["s"];
const rows = [key.limit, endless.limit, reify<Mul<6, -7>>(), reify<5n>(), pair<1, 2>(), pair<3, 4>("x", undefined, 4),
  pair<5, 6>(...spread), pair<7, 8>(new Box<9>), pair<1, 2>(reify<3>() /* ) */)];
console.log(JSON.stringify(rows, (_key, value) => (typeof value === "bigint" || value === Infinity ? String(value) : value)));
reify<1>(); throw new Error("here");
`;
const ROWS = `[2,"Infinity",-42,"5",[null,1,2],["x",3,4],["s",5,6],[{"size":9},7,8],[3,1,2]]\n`;
const typedProject = (version: Version = 6) =>
  bundlerProject({ "src/main.ts": TYPED, "src/types.ts": `export type Two = 2;` }, version);

const LOGGED = /src\/leak\.ts:3:[23]\b[^]*TS77106|TS77106[^]*src\/leak\.ts:3:2\b/;
const leakyFiles = { "src/main.ts": `import "./leak";\nimport "./other";`, "src/other.ts": `import "./leak";` };

describe.each(BUNDLER_NAMES)("%s", (name) => {
  const { build } = BUNDLERS[name];

  describe.each([5, 6, 7] as const)("on TypeScript %i", (version) => {
    test("limits are filled in, and a stack trace maps to the source", async () => {
      const project = typedProject(version);
      expect(await build(project)).toEqual(CLEAN);
      const { stdout, stderr } = await runBundle(project);
      expect(stdout).toBe(ROWS);
      // esbuild-loader drops the map that it is given, which moves columns but no line.
      expect(stderr).toMatch(name === "webpack" ? /at .*src\/main\.ts:12:/ : /at .*src\/main\.ts:12:19/);
    });

    test("a leak fails the build once, with its name and place, and without the value", async () => {
      const project = bundlerProject({ ...leakyFiles, "src/leak.ts": LEAK }, version);
      const { errors } = await build(project);
      expect(errors).toMatch(LOGGED);
      expect(errors.split("(secret-logged)")).toHaveLength(2);
      expect(errors).not.toContain("hunter2");
      // In development, webpack writes its output in spite of any error.
      if (name !== "webpack") expect(existsSync(project.path("out/main.cjs"))).toBe(false);
    });
  });

  test("a warning stays a warning, and shows once", async () => {
    const project = bundlerProject({ ...leakyFiles, "src/leak.ts": LEAK }, 7, {
      rules: { "secret-logged": "warning" },
    });
    const { errors, warnings } = await build(project);
    expect([errors, warnings.split("(secret-logged)").length]).toEqual(["", 2]);
    expect(warnings).toMatch(LOGGED);
  });

  test("a file that no tsconfig has is checked and filled in", async () => {
    const project = bundlerProject(
      {
        "src/key.ts": `import { RTSecret } from "secretally";\nexport const key = RTSecret.new("k", 5);`,
        "tools/leak.js": `import { key } from "../src/key.js";\nkey.exposeSecret((k) => console.log(k));`,
        "tools/typed.ts": `import { Secret } from "secretally";\nconsole.log(Secret.new<string, 4>("k").limit);`,
      },
      7,
    );
    expect((await build(project, { entry: "tools/leak.js" })).errors).toContain("(secret-logged)");
    expect(await build(project, { entry: "tools/typed.ts" })).toEqual(CLEAN);
    expect((await runBundle(project)).stdout).toBe("4\n");
  });

  test("a broken tsconfig fails the build, and says why once", async () => {
    const files = { ...leakyFiles, "src/leak.ts": "", "bad.json": `{ "extends": "./gone.json" }` };
    const project = bundlerProject(files, 7);
    const { errors } = await build(project, { options: { tsconfig: project.path("bad.json") } });
    expect(errors.split("gone.json")).toHaveLength(2);
  });
});

describe.each([6, 7] as const)("which files count, on TypeScript %i", (version) => {
  const { build } = BUNDLERS.esbuild;

  test("those that only types come from do; those that the bundle has nothing to do with do not", async () => {
    const files = {
      "src/main.ts": `import type { Bad } from "./types";\nexport type Same = Bad;`,
      "src/types.ts": `import type { Div } from "secretally";\nexport type Bad = Div<1, 0>;`,
      "src/leak.ts": LEAK,
    };
    const { errors } = await build(bundlerProject(files, version));
    expect([errors.includes("(undefined-arithmetic)"), errors.includes("leak.ts")]).toEqual([true, false]);
  });

  test("a solution's references are followed, and a named tsconfig gives its options", async () => {
    const lenient = tsconfig(OPTIONS, { rules: { "secret-logged": "off" } }, { include: ["src"] });
    const project = bundlerProject(
      {
        "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "tsconfig.app.json" }] }),
        "tsconfig.app.json": tsconfig(OPTIONS, {}, { include: ["src"] }),
        "tsconfig.lenient.json": lenient,
        "src/main.ts": LEAK,
      },
      version,
    );
    expect((await build(project)).errors).toContain("(secret-logged)");
    expect(await build(project, { options: { tsconfig: "tsconfig.lenient.json" } })).toEqual(CLEAN);
    expect((await build(project, { options: { tsconfig: "gone.json" } })).errors).toMatch(/no tsconfig at .*gone.json/);
  });

  test("a linked package is checked by its source, but not by what was compiled from it", async () => {
    const project = bundlerProject(
      {
        "src/main.ts": `import "source";`,
        "src/built.ts": `import "source/built.js";`,
        "node_modules/.keep": "",
        "packages/source/package.json": `{ "name": "source", "main": "index.ts" }`,
        "packages/source/index.ts": LEAK,
        "packages/source/built.js": LEAK,
        "packages/source/built.d.ts": "export {};",
      },
      version,
    );
    symlinkSync(project.path("packages/source"), project.path("node_modules/source"));
    const config = { packages: "bundle" };
    expect((await build(project, { config })).errors).toContain("packages/source/index.ts:3");
    expect(await build(project, { config, entry: "src/built.ts" })).toEqual(CLEAN);
  });

  test("of a folder that no tsconfig has, only those that are bundled do", async () => {
    const files = Object.fromEntries(["a", "b", "c", "d"].map((name) => [`test/${name}.ts`, LEAK]));
    const config = { entryPoints: ["test/a.ts", "test/b.ts", "test/c.ts"], outfile: undefined, outdir: "out" };
    const { errors } = await build(bundlerProject({ ...files, "src/main.ts": "" }, version), { config });
    expect(errors.match(/test\/\w\.ts(?=:3:2:)/g)?.sort()).toEqual(config.entryPoints);
  });

  test("a path may have spaces, and the marks of a query or a fragment", async () => {
    const project = bundlerProject({ "src/c# é/why?/main.ts": LEAK }, version);
    expect((await build(project, { entry: "src/c# é/why?/main.ts" })).errors).toContain("(secret-logged)");
  });

  test("without any tsconfig, files are checked all the same", async () => {
    const project = bundlerProject({ "src/main.ts": LEAK }, version);
    rmSync(project.path("tsconfig.json"));
    expect((await build(project)).errors).toContain("(secret-logged)");
  });

  test("a bad option, or an import of ours that TypeScript cannot resolve, fails the build", async () => {
    const project = bundlerProject({ "src/main.ts": `export * from "secretally/gone";` }, version, { loggers: 1 });
    const { errors } = await build(project);
    expect(errors).toContain(`TypeScript cannot find "secretally/gone"`);
    expect(errors).toContain(`"loggers" must be`);
  });
});

describe("beside other plugins", () => {
  test("@rollup/plugin-typescript, which compiles as it loads, gets its limits through its source map", async () => {
    const project = typedProject();
    const compiler = async (sourceMap: boolean) =>
      (await load(project, "@rollup/plugin-typescript")).default({
        tsconfig: project.path("tsconfig.json"),
        outDir: project.path("out"),
        module: "esnext",
        moduleResolution: "bundler",
        noCheck: true,
        sourceMap,
      });
    expect((await BUNDLERS.rollup.build(project, { compiler: await compiler(true) })).errors).toBe("");
    expect(await runBundle(project)).toMatchObject({ stdout: ROWS, stderr: expect.stringContaining("main.ts:12:19") });
    expect((await BUNDLERS.rollup.build(project, { compiler: await compiler(false) })).errors).toContain(
      "cannot be filled in",
    );
  });

  test.each([true, false])("ts-loader with transpileOnly %s takes what was filled in", async (transpileOnly) => {
    const project = typedProject();
    const compiler = { loader: "ts-loader", options: { transpileOnly, compilerOptions: { sourceMap: true } } };
    expect(await BUNDLERS.webpack.build(project, { compiler })).toEqual(CLEAN);
    expect(await runBundle(project)).toMatchObject({ stdout: ROWS, stderr: expect.stringContaining("main.ts:12:") });
  });

  test("an esbuild plugin that takes the files first hides neither a leak nor a left-out limit", async () => {
    const project = bundlerProject({ "src/main.ts": `${LEAK}Secret.new<string, 2>("k");` }, 7);
    const setup = (build: { onLoad(options: object, load: () => object): void }) =>
      build.onLoad({ filter: /main/ }, () => ({ contents: project.read("src/main.ts"), loader: "ts" }));
    const { errors } = await BUNDLERS.esbuild.build(project, { before: [{ name: "greedy", setup }] });
    expect(errors).toMatch(/secret-logged[^]*Put secretally before that plugin/);
  });

  test("one esbuild plugin that serves two builds at once fails both", async () => {
    const project = bundlerProject({ "src/main.ts": LEAK }, 7);
    const { build } = await load(project, "esbuild");
    const plugins = [(await load(project, "secretally/esbuild")).default()];
    const config = { entryPoints: [project.path("src/main.ts")], write: false, logLevel: "silent", plugins };
    const outcomes = await Promise.allSettled([build(config), build(config)]);
    expect(outcomes).toMatchObject(Array(2).fill({ reason: { message: expect.stringContaining("secret-logged") } }));
  });

  test("webpack's cache on disk keeps neither a limit nor a verdict", async () => {
    const main = `import { Secret } from "secretally";\nimport type { N } from "./types";\nconsole.log(Secret.new<string, N>("k").limit);`;
    const project = bundlerProject({ "src/main.ts": main }, 7);
    const config = { cache: { type: "filesystem", cacheDirectory: project.path("cache") } };
    const buildWith = (limit: string) => {
      project.write({ "src/types.ts": `export type N = ${limit};` });
      return BUNDLERS.webpack.build(project, { config });
    };
    expect(await buildWith("2")).toEqual(CLEAN);
    expect(await buildWith("3")).toEqual(CLEAN);
    expect((await runBundle(project)).stdout).toBe("3\n");
    expect((await buildWith("2 | 3")).errors).toContain("(invalid-limit)");
  });

  test("Vite checks workers, leaves a file's raw text alone, and says that it cannot check a page's script", async () => {
    const project = bundlerProject(
      {
        "index.html": `<script type="module">import { Secret } from "secretally"; import "./src/main.ts"; window.key = Secret;</script>`,
        "src/main.ts": `import text from "./leak.ts?raw";\nconsole.log(text);`,
        "src/leak.ts": LEAK,
      },
      7,
    );
    const config = { build: { outDir: "out" } };
    const { errors, warnings } = await BUNDLERS.vite.build(project, { config });
    expect([errors, warnings]).toEqual(["", expect.stringMatching(/index.html.*uses secretally but is not checked/)]);
    project.write({ "src/main.ts": `new Worker(new URL("./leak.ts", import.meta.url), { type: "module" });` });
    expect((await BUNDLERS.vite.build(project, { config })).errors).toMatch(LOGGED);
  });
});

test.each([
  [{ tsConfig: "a" }, `no option "tsConfig"`],
  [{ tsconfig: 1 }, "must be a path"],
  ["tsconfig.json", "takes an object"],
])("the options %j are refused", async (options, cause) => {
  const { default: secretally } = await load(bundlerProject({}), "secretally/vite");
  expect(() => secretally(options)).toThrow(cause);
});
