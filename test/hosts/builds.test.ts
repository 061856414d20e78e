import { cpSync, existsSync, rmSync, utimesSync } from "node:fs";
import { SourceMap } from "node:module";
import { describe, expect, test } from "vitest";
import { composite, LOUD, QUIET, REFERENCED, watch } from "../support/builds.js";
import { codesIn, parseDiagnostics, PLUGIN, Project, tsconfig, type Files } from "../support/project.js";

const OVER_EXPOSED = `import { Secret } from "secretally";
const [once] = Secret.new("k", 2).exposeSecret((k) => k.length);
const [twice] = once.exposeSecret((k) => k.length);
twice.exposeSecret((k) => k.length);
`;

describe("tspc", () => {
  test("prints a diagnostic that is a warning by default, and passes", async () => {
    const main = `import { Secret } from "secretally";\nSecret.new("k", 1).exposeSecret((k) => { process.env.KEY = k; });`;
    expect(await new Project({ "main.ts": main }).tspc()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("warning TS77109"),
    });
  });

  test("reports our errors beside TypeScript's, with --noEmit too, and --noEmitOnError emits nothing", async () => {
    const project = new Project({ "main.ts": `${OVER_EXPOSED}export const wrong: string = 1;` });
    for (const flag of ["--noEmit", "--noEmitOnError"]) {
      const outcome = await project.tspc(flag);
      expect([outcome.status > 0, codesIn(outcome), existsSync(project.path("out"))]).toEqual([
        true,
        [77101, 2322],
        false,
      ]);
    }
  });

  test("one mistake gives one error, even where the result is used", async () => {
    const project = new Project({
      "main.ts": OVER_EXPOSED.replace(
        "twice.exposeSecret((k) => k.length)",
        "twice.exposeSecret((k) => k.length)[1].toFixed()",
      ),
    });
    expect(codesIn(await project.tspc())).toEqual([77101]);
  });

  test("stops, with the right entry, where transformProgram is missing", async () => {
    const project = new Project({ "main.ts": "", "tsconfig.json": tsconfig({}, { transformProgram: undefined }) });
    expect(await project.tspc()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`"transformProgram": true`),
    });
  });

  test("names every bad option, and still checks", async () => {
    const options = {
      rules: { "exposure-limt": "off", "exposure-limit": "warn", "analysis-failed": "off" },
      loggers: "audit",
      logger: [],
    };
    const outcome = await new Project({ "main.ts": OVER_EXPOSED, "tsconfig.json": tsconfig({}, options) }).tspc();
    expect(codesIn(outcome)).toEqual([77900, 77101]);
    expect(outcome.stdout).toMatch(
      /exposure-limt.*"exposure-limit" must be.*always an error.*"loggers" must be.*"logger" is no option/,
    );
  });

  test.each([
    ["module", true],
    ["module", false],
    ["commonjs", false],
  ])("fills in Reified arguments in a %s with verbatimModuleSyntax %s", async (type, verbatimModuleSyntax) => {
    const project = new Project({
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": tsconfig({ verbatimModuleSyntax, sourceMap: true, declaration: true }),
      "main.ts": `import { reify, RTSecret, Secret, type Mul, type Neg, type Pow, type Reified, type Unlimited } from "secretally";
type Size<N extends number> = Reified<N>;
const gap = <N extends number>(first: string, middle?: string, size?: Size<N>) => [first, middle, size];
class Grid<R extends number> {
  constructor(readonly rows?: Reified<R>) {}
  grow<C extends number>(cols?: Reified<C>) { return [this.rows, cols]; }
}
class Square extends Grid<4> { constructor() { super(); } }
const key: Secret<string, Mul<2, 3>> = Secret.new("k");
export const area = reify<Mul<3, 4>>();
console.log(JSON.stringify([key.limit, area, reify<Neg<2>>() ** 2, String(reify<Pow<2n, 64>>()), gap<5>("a"), gap<6>("a", "b", undefined), gap<7>(...(["a"] as [string])),
  new Grid<2>().grow<3>(), new Square().rows, String(RTSecret.new<string, Unlimited>("k").limit)]));`,
    });
    expect(await project.tspc()).toMatchObject({ status: 0, stdout: "" });
    expect(JSON.parse((await project.node("out/main.js")).stdout)).toEqual([
      6,
      12,
      4,
      "18446744073709551616",
      ["a", null, 5],
      ["a", "b", 6],
      ["a", null, 7],
      [2, 3],
      4,
      "Infinity",
    ]);
    expect(project.read("out/main.d.ts")).toContain("area: 12");
    const lines = project.read("out/main.js").split("\n");
    const line = lines.findIndex((text) => text.endsWith("area = 12;"));
    expect(
      new SourceMap(JSON.parse(project.read("out/main.js.map"))).findEntry(line, lines[line].indexOf("12")),
    ).toMatchObject({ originalLine: 9, originalColumn: 20 });
  });
});

describe("without the plugin", () => {
  test.each([5, 6, 7] as const)("tsc %i refuses a third exposure and a split too large", async (version) => {
    const project = new Project(
      {
        "main.ts": `${OVER_EXPOSED}Secret.new("k", 2).split(3);\nSecret.new("k", 2).split(2);\nSecret.new("k", 2 as number).exposeSecret(() => 0);`,
      },
      version,
    );
    const rows = parseDiagnostics((await project.tsc()).stdout);
    expect(rows.map(({ line }) => line)).toEqual([4, 5, 7]);
    expect(rows[0].message).toContain("exposure-limit");
  });
});

describe("warm builds", () => {
  const SOURCES = {
    "src/main.ts": `import { Secret } from "secretally";
import { measure } from "./helper.js";
import type { Limit } from "./limits.js";
const key: Secret<string, Limit> = Secret.new("k");
key.exposeSecret((k) => measure(k));`,
    "src/helper.ts": `import { deep } from "./deep.js"; export function measure(text: string): number { return deep(text); }`,
    "src/deep.ts": `import "./helper.js"; export function deep(text: string): number { return text.length; }`,
    "src/limits.ts": `import type { Base } from "./base.js"; export type Limit = Base;`,
    "src/base.ts": "export type Base = 2;",
  };
  const leaking = SOURCES["src/deep.ts"].replace("return", "console.log(text); return");

  /** Each edit, and the diagnostics and the emitted limit that must follow. */
  const script = (config: (options?: object) => Files): [Files, string[], number][] => [
    [{}, [], 2],
    [{ "src/deep.ts": leaking }, ["error TS77106"], 2],
    [{}, ["error TS77106"], 2],
    [config({ rules: { "secret-logged": "warning" } }), ["warning TS77106"], 2],
    [{}, ["warning TS77106"], 2],
    [{ ...config({ rules: { "secret-logged": "off" } }) }, [], 2],
    [{ "src/base.ts": "export type Base = 7;" }, [], 7],
    [config({ rules: 1 }), ["error TS77900", "error TS77106"], 7],
    [{ ...config(), "src/deep.ts": SOURCES["src/deep.ts"] }, [], 7],
  ];
  const configFor = (compilerOptions: object) => (options?: object) => ({
    "tsconfig.json": tsconfig({ rootDir: "src", isolatedModules: true, ...compilerOptions }, options, {
      include: ["src"],
    }),
  });
  const observe = (project: Project, output: string) => [
    (output.match(/(?:error|warning) TS\d+/g) ?? []).sort(),
    Number(/new\("k", (\d)\)/.exec(project.read("out/main.js"))?.[1]),
  ];

  test.each([
    ["--incremental", { incremental: true }, []],
    ["-b", {}, ["-b"]],
    ["-b, composite", { composite: true }, ["-b"]],
  ])("%s says and emits what a cold build would", async (_, compilerOptions, args) => {
    const config = configFor(compilerOptions);
    const project = new Project({ ...SOURCES, ...config() });
    for (const [edit, expected, limit] of script(config)) {
      project.write(edit);
      const { status, stdout } = await project.tspc(...args);
      expect([...observe(project, stdout), status > 0], JSON.stringify(edit)).toEqual([
        expected.toSorted(),
        limit,
        expected.some((text) => text.startsWith("error")),
      ]);
    }
  });

  test("--watch does too", async () => {
    const config = configFor({});
    const project = new Project({ ...SOURCES, ...config() });
    using watcher = watch(project);
    for (const [index, [edit, expected, limit]] of script(config).entries()) {
      if (index && !Object.keys(edit).length) continue;
      const lastBuild = watcher.after(edit);
      await expect
        .poll(() => observe(project, lastBuild()), { timeout: 120_000 })
        .toEqual([expected.toSorted(), limit]);
    }
  });

  test.each([
    ["--incremental", ["--incremental"]],
    ["-b", ["-b"]],
  ])("%s with --noCheck runs our checks, each time", async (_, args) => {
    const project = new Project({ ...SOURCES, "src/deep.ts": leaking, ...configFor({})() });
    for (let run = 0; run < 2; run++) expect(codesIn(await project.tspc(...args, "--noCheck"))).toEqual([77106]);
  });

  test("a verdict follows an implementation in a file that is not imported", async () => {
    const sink = (body: string) => ({
      "src/sink.ts": `import type { Sink } from "./main.js";\nexport class Own implements Sink { write(text: string): void { ${body} } }`,
    });
    const project = new Project({
      "src/main.ts": `import { RTSecret } from "secretally";
export interface Sink { write(text: string): void }
export const send = (sink: Sink) => RTSecret.new("k", 1).exposeSecret((k) => sink.write(k));
// @ts-expect-error
export const again = (sink: Sink) => RTSecret.new("k", 1).exposeSecret((k) => sink.write(k));`,
      ...sink(""),
      ...configFor({ incremental: true })(),
    });
    expect(codesIn(await project.tspc())).toEqual([2578]);
    project.write(sink("console.log(text);"));
    expect(codesIn(await project.tspc())).toEqual([77106]);
  });

  test("-b checks again after an upgrade, also where the version stays", async () => {
    const project = new Project({ ...SOURCES, "src/deep.ts": leaking, ...configFor({ composite: true })() });
    const plugin = "node_modules/secretally/dist/transformer/index.js";
    cpSync(`${project.modules}/secretally`, project.path("node_modules/secretally"), { recursive: true });
    const current = project.read(plugin);
    project.write({ [plugin]: current.replace(/function runRules\(.*/, "$& return [];") });
    expect(await project.tspc("-b")).toMatchObject({ status: 0 });
    project.write({ [plugin]: current });
    expect(codesIn(await project.tspc("-b"))).toEqual([77106]);
  });

  test("an edit elsewhere rebuilds no file with secrets", async () => {
    const project = new Project({ ...SOURCES, "src/other.ts": "export {};", ...configFor({ incremental: true })() });
    await project.tspc();
    project.write({ "src/other.ts": "export const other = 1;" });
    expect((await project.tspc("--listEmittedFiles")).stdout.match(/\w+\.js/g)).toEqual(["other.js"]);
  });

  test("a limit that changes in a referenced project reaches the one that uses it", async () => {
    const project = new Project({
      "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
      "lib/tsconfig.json": tsconfig({ composite: true, plugins: [PLUGIN] }),
      "lib/index.ts": "export type Limit = 1;",
      "app/tsconfig.json": tsconfig({ composite: true }, {}, { references: [{ path: "../lib" }] }),
      "app/main.ts": `import { Secret } from "secretally"; import type { Limit } from "../lib/index.js";\nSecret.new<string, Limit>("k").exposeSecret(() => 0);`,
    });
    expect(await project.tspc("-b")).toMatchObject({ status: 0 });
    expect(project.read("app/out/main.js")).toContain(`new("k", 1)`);
    project.write({ "lib/index.ts": "export type Limit = 0;" });
    utimesSync(project.path("lib/index.ts"), new Date(), new Date());
    for (let run = 0; run < 2; run++) expect(codesIn(await project.tspc("-b"))).toEqual([77101]);
    rmSync(project.path("lib/out"), { recursive: true });
    expect((await project.check()).map(({ file, code }) => [file, code])).toEqual([["app/main.ts", 77101]]);
  });
});

describe("referenced projects", () => {
  const LEAK = `import { RTSecret } from "secretally";\nRTSecret.new("k", 1).exposeSecret((k) => console.log(k));`;

  test("an edit in a referenced body changes the verdict of -b and of --incremental", async () => {
    const project = new Project(REFERENCED);
    expect(await project.tspc("-b")).toMatchObject({ status: 0, stdout: "" });
    project.write({ "log/index.ts": LOUD });
    expect(parseDiagnostics((await project.tspc("-b")).stdout)).toMatchObject([{ file: "app/main.ts", code: 77106 }]);
    project.write({ "log/index.ts": QUIET });
    expect(await project.tspc("-p", "app")).toMatchObject({ status: 0, stdout: "" });
    project.write({ "log/index.ts": LOUD });
    expect(codesIn(await project.tspc("-p", "app"))).toEqual([77106]);
  });

  test("a value that a referenced project lends is followed, though its declarations name no secret", async () => {
    const project = new Project({
      ...REFERENCED,
      "lib/tsconfig.json": composite({}),
      "lib/index.ts": `import { RTSecret } from "secretally"; const token = RTSecret.new("k", 9);
export function withToken<R>(use: (token: string) => R): R { return token.exposeSecret(use); }`,
      "app/tsconfig.json": composite({ composite: false }, "../lib"),
      "app/main.ts": `import { withToken } from "../lib/index.js";\nwithToken((t) => console.log(t));`,
    });
    for (const args of [["-b"], ["-p", "app"]]) expect(codesIn(await project.tspc(...args))).toEqual([77106]);
  });

  test("-b checks a referenced project that plain tsc has built, as soon as it builds a dependant", async () => {
    const project = new Project({
      ...REFERENCED,
      "lib/tsconfig.json": composite({}),
      "lib/index.ts": LEAK,
      "app/main.ts": "export {};",
    });
    expect(await project.tsc("-b", "lib")).toMatchObject({ status: 0 });
    for (let run = 0; run < 2; run++) {
      const { status, stdout } = await project.tspc("-b");
      expect([status > 0, parseDiagnostics(stdout)]).toMatchObject([true, [{ file: "lib/index.ts", code: 77106 }]]);
    }
  });
});
