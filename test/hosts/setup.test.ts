import { readFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { PLUGIN, Project, tsconfig, type Files, type Version } from "../support/project.js";

const ENTRY = `{ "name": "secretally/lsp", "transform": "secretally/transformer", "transformProgram": true }`;

describe("init", () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const latin1 = (text: string) => Buffer.from(text, "latin1");

  test.each([
    [
      "comments, CRLF, trailing commas and a mark",
      `\uFEFF{\r\n\t// ü\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // yes\r\n\t},\r\n}\r\n`,
      `\uFEFF{\r\n\t// ü\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // yes\r\n\t\t"plugins": [${ENTRY}],\r\n\t},\r\n}\r\n`,
    ],
    [
      "other plugins",
      `{"compilerOptions": {"plugins": [\n  { "name": "a" } // mine\n]}}`,
      `{"compilerOptions": {"plugins": [\n  { "name": "a" }, // mine\n  ${ENTRY}\n]}}`,
    ],
    [
      "an entry's options",
      `{"compilerOptions": {"plugins": [{ "name": "secretally/lsp", "transformProgram": false, "loggers": [] }]}}`,
      `{"compilerOptions": {"plugins": [{ "name": "secretally/lsp", "transformProgram": true, "loggers": [], "transform": "secretally/transformer" }]}}`,
    ],
    [
      "a file without options",
      `{\n  "include": ["src"]\n}`,
      `{\n  "include": ["src"],\n  "compilerOptions": { "plugins": [${ENTRY}] }\n}`,
    ],
    ["a file of comments", "// empty", `// empty\n{ "compilerOptions": { "plugins": [${ENTRY}] } }\n`],
    [
      "UTF-16",
      utf16(`{"compilerOptions": {}}`).swap16(),
      utf16(`{"compilerOptions": {"plugins": [${ENTRY}]}}`).swap16(),
    ],
    [
      "Latin-1",
      latin1(`{/* ü */"compilerOptions": {}}`),
      latin1(`{/* ü */"compilerOptions": {"plugins": [${ENTRY}]}}`),
    ],
  ])("keeps %s, and changes nothing the second time", async (_, before, after) => {
    const project = new Project({ "tsconfig.json": before });
    for (const report of ["added", "already has"]) {
      expect(await project.cli("init")).toMatchObject({ status: 0, stdout: expect.stringContaining(report) });
      expect(readFileSync(project.path("tsconfig.json"), "latin1")).toBe(Buffer.from(after).toString("latin1"));
    }
  });

  test("keeps inherited plugins, and leaves an inherited entry alone", async () => {
    const child = `{ "extends": ["./other.json", "shared-config"] }`;
    const base = "node_modules/shared-config/tsconfig.json";
    const project = new Project({ "tsconfig.json": child, "other.json": "{}", [base]: tsconfig() });
    await project.cli("init");
    expect(project.read("tsconfig.json")).toBe(child);
    project.write({ [base]: tsconfig({ plugins: [{ name: "a" }] }) });
    await project.cli("init");
    expect(parse(project.read("tsconfig.json"))).toMatchObject({
      compilerOptions: { plugins: [{ name: "a" }, PLUGIN] },
    });
  });

  test("edits the projects that a solution references", async () => {
    const solution = `{ "files": [], "references": [{ "path": "./app.json" }] }`;
    const project = new Project({ "tsconfig.json": solution, "app.json": "{}" });
    await project.cli("init");
    expect([project.read("tsconfig.json"), project.read("app.json")]).toEqual([
      solution,
      expect.stringContaining(ENTRY),
    ]);
  });

  test.each([
    [`{\n"compilerOptions": { "strict" true } }`, "ColonExpected on line 2"],
    [`{ "compilerOptions": { "plugins": {} } }`, `"plugins" in tsconfig.json must be an array`],
    [`{ "extends": "./absent" }`, `extends "./absent", which cannot be found`],
    [`{ "extends": "./tsconfig.json" }`, "extends itself"],
    ["[]", "must hold a JSON object"],
  ])("leaves the broken %j untouched", async (text, cause) => {
    const project = new Project({ "tsconfig.json": text });
    expect(await project.cli("init")).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(project.read("tsconfig.json")).toBe(text);
  });
});

describe("doctor", () => {
  const script = (build: string) => ({ "package.json": JSON.stringify({ scripts: { build } }) });

  test.each<[string, Version, Files, number, RegExp]>([
    ["a working set-up", 6, script("tspc -p tsconfig.json"), 0, /Build +active +tspc caught/],
    ["a missing entry", 6, { "tsconfig.json": "{}" }, 1, /Build +inactive +tsconfig.json has no plugin entry/],
    [
      "half an entry",
      6,
      { "tsconfig.json": tsconfig({}, { transformProgram: undefined }) },
      1,
      /lacks "transformProgram".*\nEditor +active/,
    ],
    ["plain tsc", 6, script("rimraf out && tsc -b"), 1, /Build +inactive +The "build" script runs plain tsc/],
    [
      "a mismatched ts-patch",
      5,
      script("tspc"),
      1,
      /Build +inactive +ts-patch 4\S+ does not match TypeScript 5.*ts-patch@3/,
    ],
    ["TypeScript 7", 7, script("tsc"), 1, /Build +inactive +TypeScript 7\S+ loads no plugins/],
    ["TypeScript 7 with check", 7, script("secretally check && tsc"), 0, /Build +active/],
  ])("recognises %s", async (_, version, files, status, report) => {
    expect(await new Project(files, version).cli("doctor")).toMatchObject({
      status,
      stdout: expect.stringMatching(report),
    });
  });
});
