import { expect, test } from "vitest";
import { generateProgram, runEveryPath, toTypeScriptFile, TYPESCRIPT_PRELUDE } from "../support/move-programs.js";
import { parseDiagnostics, Project, tsconfig } from "../support/project.js";
import { Random } from "../support/random.js";

test("on 1,000 random programs, the analysis reports exactly the uses that some path finds moved", async () => {
  const random = new Random(1);
  const programs = Array.from({ length: 1000 }, () => generateProgram(random));
  const texts = programs.map((program) => TYPESCRIPT_PRELUDE + toTypeScriptFile(program, "run"));
  const files = Object.fromEntries(texts.map((text, index) => [`${index}.ts`, text]));
  const project = new Project({
    ...files,
    "tsconfig.json": tsconfig({ noEmit: true, allowUnreachableCode: true, types: [] }),
  });

  const reported = programs.map((): number[] => []);
  for (const { file, line, code } of parseDiagnostics((await project.tspc()).stdout)) {
    expect(code).toBe(77103);
    reported[parseInt(file)].push(Number(files[file].split("\n")[line - 1].split("// ")[1]));
  }
  const expected = programs.map((program) => [...runEveryPath(program)]);
  expected.forEach((ids, index) => {
    expect(new Set(reported[index]), texts[index]).toEqual(new Set(ids));
  });
  // Both verdicts must be common, or the comparison says little.
  expect(expected.filter((ids) => ids.length).length).toBeGreaterThan(250);
  expect(expected.filter((ids) => !ids.length).length).toBeGreaterThan(250);
});
