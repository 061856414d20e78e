import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { annotationsIn, asAnnotations, readFolder } from "../../support/fixtures.js";
import { Project, tsconfig, type Version } from "../../support/project.js";

/** Checks `test/fixtures/installed/<the folder's name>/<part>` with the packages of that folder, under `strict`. */
export async function expectCases(folder: string, part: string, version: Version): Promise<void> {
  const cases = path.join("test/fixtures/installed", path.basename(folder), part);
  const options = { module: "preserve", lib: ["esnext", "dom"], jsx: "react-jsx", noEmit: true };
  const project = new Project({ "tsconfig.json": tsconfig(options, { strict: true }) }, version);
  cpSync(cases, project.root, { recursive: true });
  symlinkSync(path.join(folder, "node_modules"), project.path("node_modules"));
  expect(asAnnotations(await project.check())).toEqual(annotationsIn(readFolder(cases)));
}
