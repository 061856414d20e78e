import { expect, test } from "vitest";
import type * as Lowering from "../../src/analysis/flow/lower-function.js";
import { annotationsIn, asAnnotations } from "../support/fixtures.js";
import { fuzz } from "../support/fuzzing.js";
import { loadBuilt, opener } from "../support/in-process.js";
import {
  deepNesting,
  helperChain,
  layers,
  longFunction,
  mutualRecursion,
  nestedFinally,
  service,
  unionSum,
} from "../support/large-programs.js";
import { parseDiagnostics, Project } from "../support/project.js";

test("long programs are analysed, and those past a limit say which", async () => {
  const cases: Record<string, [string, RegExp]> = {
    "chain.ts": [helperChain(1000), /\(secret-logged\)$/],
    "else-if.ts": [
      deepNesting(1).replace("if (flip()) ", `${"if (flip()) flip(); else ".repeat(600)}return t; `),
      /\(secret-escapes\)$/,
    ],
    "finally.ts": [nestedFinally(30), /more than 200000 steps.*\(analysis-failed\)$/],
    "layers.ts": [layers(20), /\(secret-logged\)$/],
    "long.ts": [longFunction(5000), /\(secret-escapes\)$/],
    "nesting.ts": [deepNesting(500), /more than 400 levels.*\(analysis-failed\)$/],
    "overlong-chain.ts": [helperChain(2500), /through `helper0`.*\(secret-logged\)$/],
    "recursion.ts": [mutualRecursion(50), /\(secret-logged\)$/],
    "unions.ts": [unionSum(1000), /1000000 pairs.*\(undefined-arithmetic\)$/],
  };
  const project = new Project(Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text])));
  const { stdout } = await project.node(
    "--max-old-space-size=1024",
    project.bin("tspc"),
    "--noEmit",
    "--allowUnreachableCode",
  );
  expect(parseDiagnostics(stdout).map(({ file, message }) => [file, message])).toEqual(
    Object.entries(cases).map(([name, [, message]]) => [name, expect.stringMatching(message)]),
  );
});

test("far into a large service, holders are followed roughly, and leaks are still errors", async () => {
  const files = { "main.ts": service(600) };
  const project = new Project(files);
  expect(asAnnotations(await project.check())).toEqual(annotationsIn(files));
  expect((await project.cli("audit")).stdout).toMatch(/followed only roughly here, and in \d+ more functions/);
});

test("code that touches no secret is never lowered", () => {
  const project = new Project({
    "keys.ts": `import { Secret } from "secretally";
export function measure(): number { return Secret.new("k", 1).exposeSecret((k) => k.length)[1]; }
export function use(key: Secret<string, 1>) { return key; }
export function unrelated() { return 1; }`,
    "importer.ts": `import { measure } from "./keys.js"; export function twice() { return measure() * 2; }`,
    "plain.ts": `export function half(n: number) { return n / 2; }`,
  });
  const { cx, analyse } = opener(project)();
  expect(analyse()).toEqual([]);
  const lowered = loadBuilt<typeof Lowering>(project, "flow/lower-function.js").loweredNodes(cx);
  expect(lowered.map((node) => node.getText().slice(0, 19)).sort()).toEqual([
    "(k) => k.length",
    "export function mea",
    "export function use",
  ]);
});

test("mutated and half-typed programs crash nothing", () => {
  const { failures, diagnostics } = fuzz(1, 150);
  expect(failures).toEqual([]);
  expect(diagnostics).toBeGreaterThan(500);
});
