import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { annotationsIn, asAnnotations, readFolder } from "../../support/fixtures.js";
import { Project, tsconfig, type Files, type Version } from "../../support/project.js";

/** Checks `test/fixtures/installed/<name>` with the packages of a folder, under `strict`. */
export async function expectCases(
  folder: string,
  name: string,
  version: Version,
  options: object = {},
  files: Files = {},
): Promise<void> {
  const cases = path.join("test/fixtures/installed", name);
  const defaults = { module: "preserve", lib: ["esnext", "dom"], jsx: "react-jsx", noEmit: true };
  const project = new Project(
    { ...files, "tsconfig.json": tsconfig({ ...defaults, ...options }, { strict: true }) },
    version,
  );
  cpSync(cases, project.root, { recursive: true });
  symlinkSync(path.join(folder, "node_modules"), project.path("node_modules"));
  expect(asAnnotations(await project.check())).toEqual(annotationsIn(readFolder(cases)));
}
