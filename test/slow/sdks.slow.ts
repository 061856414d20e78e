// The models of large packages, against the real ones.

import { beforeAll, describe, expect, test } from "vitest";
import type { Model } from "../../src/analysis/models/model.js";
import { SDK_MODELS } from "../../src/analysis/models/sdks/index.js";
import { expectCases } from "../models/support/cases.js";
import { faultsOf, type Trials } from "../models/support/claims.js";
import { declaredNamesIn } from "../models/support/declarations.js";
import { install, majorsIn, slowFolder } from "../models/support/installs.js";
import { entriesOf, modelFiles } from "../models/support/names.js";

const TRIALS = import.meta.glob<Trials>("./sdks/trials/*.ts");
const folder = slowFolder("sdks");
const files = await modelFiles("sdks");

beforeAll(() => install(folder), 900_000);

test("the index lists every data file", () => {
  expect(new Set(SDK_MODELS)).toEqual(new Set(files.map(([, model]) => model)));
});

test.each(files)("%s lists the major that is installed", (_file, { majors = {} }) => {
  const installed = majorsIn(folder);
  const found = Object.keys(majors).map((pattern) => [installed.get(pattern.replace("/*", "/core"))]);
  expect([found.length > 0, found]).toEqual([true, Object.values(majors)]);
});

test.each(files)("%s does what its model says", async (file, model) => {
  expect(await faultsOf(model, await TRIALS[`./sdks/trials/${file}.ts`]?.())).toEqual([]);
});

describe("names", () => {
  let declared: Map<Model, Set<string>>;
  beforeAll(() => void (declared = declaredNamesIn(folder, SDK_MODELS)));

  test.each(files)("every name in %s is declared, and listed once", (_file, model) => {
    const names = entriesOf(model.calls).map(([name]) => name);
    expect(names.filter((name) => !declared.get(model)?.has(name))).toEqual([]);
    expect(names).toEqual([...new Set(names)]);
  });
});

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  test("the cases give their annotations", () => expectCases(folder, "sdks", version));
  test.each(["bun", "deno"])("so do those of %s", (name) => expectCases(folder, name, version, { types: [name] }));
});
