import { expect } from "vitest";
import { Project, tsconfig } from "./project.js";
import { VALUED, type SetUp } from "./toolchains.js";

export async function expectVerdict(...[, version, files, isActive, report]: SetUp) {
  const config = tsconfig({ lib: ["es2022"], types: [] }, {}, { include: ["src"] });
  const { status, stdout, stderr } = await new Project({ "tsconfig.json": config, ...VALUED, ...files }, version).cli(
    "doctor",
  );
  const [, state, rest] = /^Build +(\w+) +([^]*)/m.exec(stdout) ?? [];
  expect([status, stderr, state, rest]).toEqual([
    isActive ? 0 : 1,
    "",
    isActive ? "active" : "inactive",
    expect.stringMatching(report),
  ]);
}
