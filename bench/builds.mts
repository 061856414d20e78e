import { Project, tsconfig, type Files } from "../test/support/project.js";
import { medianOf, mustPass, printRatio, sideBySide, timed, type Run } from "./measure.mjs";
import { generatedProject, RXJS_OPTIONS, rxjsWithSecrets } from "./projects.mjs";

function compare(name: string, files: Files, options: object): void {
  const contenders = [options, { ...options, plugins: [] }].map((variant) => {
    const project = new Project({ ...files, "tsconfig.json": tsconfig(variant) });
    return () => mustPass(timed(project, [project.bin("tspc")]));
  });
  const [withPlugin, without] = sideBySide(11, ...contenders);
  printRatio(`tspc, ${name}, time`, medianOf(withPlugin, "seconds"), medianOf(without, "seconds"), "s");
  printRatio(`tspc, ${name}, memory`, medianOf(withPlugin, "megabytes"), medianOf(without, "megabytes"), "MB");
}

/** `-b` comes back to a project that uses secretally, where plain tsc only compares file times. */
function compareWarm(name: string, files: Files): void {
  const projects = [{}, { plugins: [] }].map(
    (options) =>
      new Project({ ...files, "tsconfig.json": tsconfig({ rootDir: "src", incremental: true, ...options }) }),
  );
  let edits = 0;
  const build = (project: Project, isEdited: boolean): Run => {
    if (isEdited) project.write({ "src/leaf.ts": `export const edits: number = ${++edits};` });
    return mustPass(timed(project, [project.bin("tspc"), "-b"]));
  };
  for (const project of projects) build(project, true);
  for (const isEdited of [false, true]) {
    const [withPlugin, without] = sideBySide(5, ...projects.map((project) => () => build(project, isEdited)));
    const measure = `tspc -b, ${name}, ${isEdited ? "one edit" : "no change"}`;
    printRatio(measure, medianOf(withPlugin, "seconds"), medianOf(without, "seconds"), "s");
  }
}

export function builds(): void {
  compare("rxjs and 3 files with secrets", rxjsWithSecrets(), RXJS_OPTIONS);
  for (const count of [100, 1000])
    compare(`${count} files, all with secrets`, generatedProject(count, count), { rootDir: "src" });
  compareWarm("1,000 files, 5 with secrets", generatedProject(1000, 5));
}

export function nativeCheck(): void {
  const project = new Project(
    { ...generatedProject(1000, 5), "tsconfig.json": tsconfig({ noEmit: true, rootDir: "src" }) },
    7,
  );
  const [check, tsc] = sideBySide(
    15,
    () => mustPass(timed(project, [project.bin("secretally"), "check"])),
    () => mustPass(timed(project, [project.bin("tsc")])),
  );
  printRatio(
    "check against tsc --noEmit, TypeScript 7, 1,000 files",
    medianOf(check, "seconds"),
    medianOf(tsc, "seconds"),
    "s",
  );
}
