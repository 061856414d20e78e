import { rmSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { CannotRun } from "../../src/workspace/errors.js";
import { relevantFiles, reportsOn } from "../../src/workspace/project.js";
import { openProjects, Workspace } from "../../src/workspace/workspace.js";
import { Project, tsconfig, type Files } from "../support/project.js";

const MAIN = `import { RTSecret } from "secretally";
import { use } from "./helper.js";
RTSecret.new("k", 1).exposeSecret((k) => use(k));
`;
const SAFE = "export function use(text: string) { return text.length; }";
const ESCAPING = "export function use(text: string) { return text; }";
const LIGHT = { lib: ["es2022", "esnext.disposable"], types: [] };

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  function open(files: Files = {}) {
    const project = new Project(
      { "tsconfig.json": tsconfig(LIGHT), "src/main.ts": MAIN, "src/helper.ts": SAFE, ...files },
      version,
    );
    const workspace = new Workspace();
    onTestFinished(() => workspace.close());
    const verdict = async () =>
      (await workspace.projectsOf(project.path("tsconfig.json"))).flatMap((opened) =>
        relevantFiles(opened)
          .flatMap((file) => reportsOn(opened, file))
          .flatMap(({ diagnostics }) => diagnostics.map(({ file, name }) => `${basename(file.fileName)} ${name}`)),
      );
    const refreshed = () => {
      expect(workspace.refresh()).toBe(true);
      return verdict();
    };
    return { project, workspace, verdict, refreshed };
  }
  const ESCAPES = ["main.ts secret-escapes"];

  test("unsaved text hides the disk until it is taken away", async () => {
    const { project, workspace, verdict, refreshed } = open();
    const helper = project.path("src/helper.ts");
    expect(await verdict()).toEqual([]);
    expect(workspace.setText(helper, SAFE)).toBe(false);
    project.write({ "src/helper.ts": ESCAPING });
    expect(await refreshed()).toEqual([]);
    expect(workspace.setText(helper, undefined)).toBe(true);
    expect(await verdict()).toEqual(ESCAPES);
    project.write({ "src/helper.ts": SAFE });
    expect(await refreshed()).toEqual([]);
    workspace.setText(helper, ESCAPING);
    expect(await verdict()).toEqual(ESCAPES);
    expect(workspace.refresh()).toBe(false);
  });

  test("a file that was never saved joins the project that would include it", async () => {
    const { project, workspace, verdict } = open({ "src/helper.ts": ESCAPING, "src/main.ts": "" });
    expect(await verdict()).toEqual([]);
    for (const name of ["new/main.ts", "out/main.ts"])
      workspace.setText(project.path(name), MAIN.replace("./helper", "../src/helper"));
    expect(await verdict()).toEqual(ESCAPES);
    workspace.setText(project.path("new/main.ts"), undefined);
    expect(await verdict()).toEqual([]);
  });

  test("files that come, change and go on disk are followed", async () => {
    const { project, workspace, verdict, refreshed } = open();
    expect(await verdict()).toEqual([]);
    project.write({ "src/helper.ts": ESCAPING });
    expect(await refreshed()).toEqual(ESCAPES);
    project.write({ "new/deep/other.ts": MAIN.replace("./helper", "../../src/helper") });
    expect((await refreshed()).sort()).toEqual([...ESCAPES, "other.ts secret-escapes"]);
    expect(workspace.inputs().files).toContain(project.path("new/deep/other.ts"));
    rmSync(project.path("new"), { recursive: true });
    expect(await refreshed()).toEqual(ESCAPES);
    project.write({ "out/main.js": "", "notes.txt": "" });
    expect(workspace.refresh()).toBe(false);
  });

  test("a change to an extended tsconfig applies, and a broken one is an error until it is mended", async () => {
    const { project, verdict, refreshed } = open({
      "tsconfig.json": `{ "extends": "./base.json" }`,
      "base.json": tsconfig(LIGHT),
      "src/helper.ts": ESCAPING,
    });
    expect(await verdict()).toEqual(ESCAPES);
    project.write({ "base.json": "{ ," });
    await expect(refreshed()).rejects.toThrow(CannotRun);
    project.write({ "base.json": tsconfig(LIGHT, { rules: { "secret-escapes": "off" } }) });
    expect(await refreshed()).toEqual([]);
  });

  test("files that no tsconfig has are checked with the options of one", async () => {
    const stray = MAIN.replace("./helper", "./src/helper");
    const { project, workspace } = open({
      "tsconfig.json": tsconfig(LIGHT, { rules: { "secret-escapes": "warning" } }, { include: ["src"] }),
      "src/helper.ts": ESCAPING,
      "saved.js": stray,
    });
    workspace.setText(project.path("unsaved.ts"), stray);
    for (const name of ["saved.js", "unsaved.ts", "saved.js"]) {
      expect(await workspace.locate(project.path(name))).toBeUndefined();
      const found = (await workspace.adopt(project.path(name), project.path("tsconfig.json"))) ?? expect.fail(name);
      expect(reportsOn(found.project, found.file)[0].diagnostics).toMatchObject([{ severity: "warning" }]);
    }
  });

  test("a file is found in the referenced project that has it, which is read from source", async () => {
    const composite = { ...LIGHT, composite: true };
    const { project, workspace } = open({
      "tsconfig.json": `{ "files": [], "references": [{ "path": "app.json" }] }`,
      "app.json": tsconfig(composite, {}, { include: ["src"], references: [{ path: "lib" }] }),
      "src/helper.ts": `export { use } from "../lib/use.js";`,
      "lib/tsconfig.json": tsconfig(composite),
      "lib/use.ts": SAFE,
      "stray.ts": "",
    });
    symlinkSync(project.path("lib"), project.path("link"));
    const configOf = async (name: string) =>
      (await workspace.locate(project.path(name), [project.path("tsconfig.json")]))?.project.configPath;
    expect(await configOf("src/main.ts")).toBe(project.path("app.json"));
    expect(await configOf("link/use.ts")).toBe(project.path("lib/tsconfig.json"));
    expect(await configOf("stray.ts")).toBeUndefined();
    workspace.setText(project.path("link/use.ts"), ESCAPING);
    const app = await workspace.locate(project.path("src/main.ts"));
    expect(app?.project.cx.compiler.sourceFile(project.path("lib/use.ts"))?.text).toBe(ESCAPING);

    const opened = [];
    for await (const each of openProjects(project.path("tsconfig.json")))
      opened.push([basename(each.configPath), each.compilerProblems()]);
    expect(opened).toEqual([
      ["app.json", []],
      ["tsconfig.json", []],
    ]);
  });
});
