// What `init` and `doctor` tell a newcomer to do. test/slow/newcomers.slow.ts follows it with the real tools.

import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { membersOf } from "../../src/workspace/members.js";
import { addCommand, execCommand } from "../../src/workspace/package-manager.js";
import { Project, tsconfig, type Files } from "../support/project.js";

const manifest = (json: object) => ({ "package.json": JSON.stringify(json) });

test.each<[Files, string, string]>([
  [{}, "npm install x", "npx x"],
  [{ "pnpm-lock.yaml": "", "pnpm-workspace.yaml": "onlyBuiltDependencies:\n  - esbuild" }, "pnpm add x", "pnpm exec x"],
  [{ "pnpm-workspace.yaml": "packages: [apps/*]" }, "pnpm add -w x", "pnpm exec x"],
  [{ "yarn.lock": "", ...manifest({ workspaces: ["apps/*"] }) }, "yarn add -W x", "yarn x"],
  [
    { "package-lock.json": "", ...manifest({ packageManager: "yarn@4.1.0", workspaces: ["a"] }) },
    "yarn add x",
    "yarn x",
  ],
  [{ "bun.lock": "" }, "bun add x", "bunx x"],
])("the package manager of %j is named", (files, add, exec) => {
  const project = new Project({ ...files, "apps/web/package.json": "{}" });
  expect([addCommand(project.root, "x"), execCommand(project.root, "x")]).toEqual([add, exec]);
  expect(addCommand(project.path("apps/web"), "x")).toBe(add.replace(/ -w/i, ""));
});

test.each<Files>([
  {
    "pnpm-workspace.yaml": `\uFEFF# all\r\npackages:\r\n  - "apps/*" # sites\r\n\r\n  - libs/**\r\n  - '!**/old'\r\ncatalog:\r\n  - other\r\n`,
  },
  { "pnpm-workspace.yaml": `packages: ["./apps/*/",\n  'libs/**', "!apps/old"]` },
  manifest({ workspaces: { packages: ["apps/w*", "libs/*/*"] } }),
])("the members of the workspace %j are found", (files) => {
  const folders = ["apps/web", "apps/old", "libs/deep/db", "libs/node_modules/x", "other"];
  const project = new Project({
    ...files,
    ...Object.fromEntries(folders.map((name) => [`${name}/package.json`, "{}"])),
  });
  expect(membersOf(project.root)).toEqual(["apps/web", "libs/deep/db"].map((name) => project.path(name)));
});

test("on TypeScript 7.0, the commands ask for a TypeScript 6 beside it, and then use it and say so", async () => {
  const project = new Project({
    "node_modules/typescript/package.json": `{ "version": "7.0.2" }`,
    "pnpm-lock.yaml": "",
    "tsconfig.json": tsconfig({ lib: ["es2022", "dom", "esnext.disposable"], types: [] }),
    "main.ts": `import { Secret } from "secretally";\nSecret.new<string, 1>("k").exposeSecret((k) => console.log(k));`,
  });
  const said = async (command: string) => {
    const { stdout, stderr } = await project.cli(command);
    return stdout + stderr;
  };
  for (const command of ["check", "init", "doctor"])
    expect(await said(command)).toContain("pnpm add -D @typescript/typescript6");
  mkdirSync(project.path("node_modules/@typescript"));
  symlinkSync(resolve("node_modules/typescript"), project.path("node_modules/@typescript/typescript6"));
  expect((await project.check()).map(({ name }) => name)).toEqual(["not-reifiable", "secret-logged"]);
  for (const command of ["init", "doctor"]) expect(await said(command)).toContain("they run on the TypeScript 6 of");
});
