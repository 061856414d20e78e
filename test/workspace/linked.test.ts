// Packages of a workspace that resolve to built declarations, without `references`.

import { rmSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { reportsOn } from "../../src/workspace/project.js";
import { Workspace } from "../../src/workspace/workspace.js";
import { BUNDLERS } from "../support/bundlers.js";
import type { Project } from "../support/project.js";
import { config, MAIN, monorepo, SHOW, SHOW_BUILT } from "./monorepo.js";

const rowsOf = async (project: Project) =>
  (await project.check()).map(({ file, line, name }) => `${file}:${line} ${name}`);
const logged = (...lines: number[]) => lines.map((line) => `src/main.ts:${line} secret-logged`);

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  test("check follows a value through their source, and keeps to the project's own type errors", async () => {
    const project = monorepo(version, { "src/other.ts": `import { lax } from "@acme/log";\nlax(1);` });
    expect(await rowsOf(project)).toEqual([...logged(5, 6, 7), "src/other.ts:1 typescript"]);
  });

  test("a package that cannot be followed gets a warning that says why", async () => {
    const project = monorepo(version, {
      "packages/config/tsconfig.json": "{ broken",
      "packages/trace/b.ts": "export const other = 1;",
    });
    rmSync(project.path("packages/log/src"), { recursive: true });
    expect((await project.check()).map(({ line, severity, message }) => `${line} ${severity} ${message}`)).toEqual([
      expect.stringMatching(/^2 warning .*@acme\/config are not followed in full: .* packages\/config\/src\/index\.ts/),
      expect.stringMatching(/^3 warning .*@acme\/log are not followed: no source .*\(possible-leak\)$/),
      expect.stringMatching(/^4 warning .*packages\/trace\/b\.ts does not export `show`/),
    ]);
    expect((await project.cli("audit")).stdout).toContain("Places past which a value is not followed (3)");
  });

  test("an open project sees unsaved text, and a package that is built again", async () => {
    const project = monorepo(version, { "tsconfig.json": config({ rootDir: "src" }, { loggers: ["audit"] }) });
    rmSync(project.path("packages/trace/b.ts"));
    const workspace = new Workspace();
    onTestFinished(() => workspace.close());
    const names = async () => {
      const located = await workspace.locate(project.path("src/main.ts"));
      const reports = located ? reportsOn(located.project, located.file) : [];
      return reports.flatMap(({ diagnostics }) => diagnostics.map(({ name }) => name));
    };
    expect(await names()).toEqual(["secret-logged", "secret-logged", "possible-leak"]);
    workspace.setText(project.path("packages/log/src/index.ts"), SHOW.replace("console.log(text)", "void text"));
    expect(await names()).toEqual(["secret-logged", "possible-leak"]);
    project.write({ "packages/trace/b.ts": SHOW, "packages/trace/dist/a.d.ts": `${SHOW_BUILT} // built again` });
    workspace.refresh();
    expect(await names()).toEqual(["secret-logged", "secret-logged"]);
    const opened = () => workspace.projectsOf(project.path("tsconfig.json"));
    const [first] = await opened();
    expect((await opened())[0]).toBe(first);
    // The fix that adds to `trust` edits these.
    const configs = first.cx.compiler.configFiles().map(({ fileName }) => fileName);
    expect([first.cx.options.loggers, configs]).toEqual([["audit"], [project.path("tsconfig.json")]]);
  });
});

test("a trusted package is not looked into, and one that has nothing to do with secrets gets no warning", async () => {
  const project = monorepo(7, {
    "tsconfig.json": config({ rootDir: "src" }, { trust: ["@acme/log"] }),
    "src/main.ts": MAIN.replace(/^.*trace.*$/gm, ""),
    "src/plain.ts": `import { show } from "@acme/trace/a";\nshow("hello");`,
  });
  rmSync(project.path("packages/trace/b.ts"));
  expect(await rowsOf(project)).toEqual(logged(7));
});

test("a bundler's plugin follows them, and warns of the others", async () => {
  const project = monorepo(7);
  rmSync(project.path("packages/trace/b.ts"));
  const { errors, warnings } = await BUNDLERS.esbuild.build(project);
  expect([errors.match(/secret-logged/g)?.length, warnings]).toEqual([
    2,
    expect.stringContaining("@acme/trace are not"),
  ]);
});
