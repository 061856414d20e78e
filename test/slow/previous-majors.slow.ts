// The models against the major versions before the current ones, with the same trials wherever the package allows.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { callsIn } from "../../src/analysis/models/catalogue.js";
import type { Model } from "../../src/analysis/models/model.js";
import { faultsOf, type Call, type Trials } from "../models/support/claims.js";
import { expectCases } from "../models/support/cases.js";
import { declaredNamesIn } from "../models/support/declarations.js";
import { install, majorsIn, slowFolder } from "../models/support/installs.js";
import { modelFiles } from "../models/support/names.js";

const CURRENT = path.resolve(import.meta.dirname, "../models/packages");
const OWN_TRIALS = import.meta.glob<Trials>("./*-majors/trials/*.ts");
const files = await modelFiles();

/** Where a model claims more than an older major does. */
const OVERSTATED: Record<string, RegExp> = {
  "previous-majors got": /holds at \w+\.(?:message|stack|options\.prefixUrl), unproved$/,
  "previous-majors winston": /holds (?:0\.headers|at result\.options), unproved$/,
  "older-majors jose": /^importJWK holds (?:0\.k|at result\.), unproved$/,
};

/** A copy of the current trials imports the folder's packages. */
async function trialsIn(folder: string, file: string): Promise<Trials | undefined> {
  const own = OWN_TRIALS[`./${path.basename(folder)}/trials/${file}.ts`];
  if (own) return own();
  const current = path.join(CURRENT, `${file}.ts`);
  if (!existsSync(current)) return undefined;
  const copy = path.join(folder, ".scratch", `${file}.ts`);
  mkdirSync(path.dirname(copy), { recursive: true });
  writeFileSync(copy, readFileSync(current, "utf8").replaceAll('from "../', `from "${CURRENT}/../`));
  return import(copy);
}

describe.each(["previous-majors", "older-majors"])("in %s", (name) => {
  const folder = slowFolder(name);
  const majors = majorsIn(folder);
  const { devDependencies } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  const mainOf = ({ majors = {} }: Model) => Object.keys(majors)[0].replace("/*", "/core");
  const present = files.filter(([, model]) => mainOf(model) in devDependencies);
  let declared: Map<Model, Set<string>>;

  beforeAll(() => {
    install(folder);
    declared = declaredNamesIn(
      folder,
      present.map(([, model]) => model),
    );
  }, 900_000);

  // A function that is only renamed would fall to `*`.
  test("the names that these majors lack are as recorded", async () => {
    const lines = present.flatMap(([file, model]) => {
      const names = [...callsIn(model, mainOf(model), majors.get(mainOf(model))).keys()];
      const lacking = names.filter((entry) => !declared.get(model)?.has(entry));
      return lacking.length > 0 ? `${file}: ${lacking.join(" ")}\n` : [];
    });
    await expect(lines.join("")).toMatchFileSnapshot(path.join(folder, "lacking.txt"));
  });

  test.each([6, 7] as const)("the cases give their annotations on TypeScript %i", (version) =>
    expectCases(folder, name, version),
  );

  test.each(present)("%s does what its model says", async (file, model) => {
    const all = callsIn(model, mainOf(model), majors.get(mainOf(model)));
    const isDeclared = (entry: string) => declared.get(model)?.has(entry);
    const calls = Object.fromEntries([...all].filter(([entry]) => isDeclared(entry)));
    const trials = await trialsIn(folder, file);
    const run = async (call: Call) =>
      trials?.run(async (entry, ...rest) =>
        all.has(entry) && !isDeclared(entry) ? (undefined as never) : call(entry, ...rest),
      );
    const faults = await faultsOf({ ...model, calls }, { ...trials, run });
    expect(faults.filter((fault) => !OVERSTATED[`${name} ${file}`]?.test(fault))).toEqual([]);
  });
});
