import { existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import type { Behaviour } from "../../src/analysis/models/model.js";
import { PACKAGE_MODELS } from "../../src/analysis/models/packages/index.js";
import { faultsOf } from "./support/claims.js";
import { mark } from "./support/mark.js";
import { entriesOf, modelFiles } from "./support/names.js";

const files = await modelFiles();
const trialsPath = (file: string) => path.join(import.meta.dirname, "packages", `${file}.ts`);
const testable = files.filter(
  ([file, model]) =>
    existsSync(trialsPath(file)) || entriesOf(model.calls).some(([, { holds, logs }]) => holds || logs),
);

test("the index lists every data file", () => {
  expect(new Set(PACKAGE_MODELS)).toEqual(new Set(files.map(([, model]) => model)));
});

test.each(testable)("%s does what its model says", async (file, model) => {
  const trials = existsSync(trialsPath(file)) ? await import(trialsPath(file)) : undefined;
  expect(await faultsOf(model, trials)).toEqual([]);
});

describe("a wrong model is found out", () => {
  const library = {
    open: (options: object) => ({ options, status: "ready" }),
    say: (text: string) => void process.stderr.write(text),
  };
  const holds = (result: string[], hiddenAt?: string): Behaviour => ({ holds: [{ from: ["0"], result, hiddenAt }] });

  test.each<[string, Behaviour, string[]]>([
    ["open", holds(["options.key"]), []],
    ["open", holds(["options.key", "status"]), ["open holds at result.status, unproved"]],
    ["open", holds([]), ["open holds at result.options, unclaimed"]],
    ["open", holds(["options.key"], "options"), ["open holds at result, unclaimed"]],
    ["open", { uses: true }, ["open holds at result, unclaimed"]],
    ["open", { logs: true, copies: ["0"] }, ["open logs 0+, unproved"]],
    ["say", { logs: ["0", "1"] }, ["say logs 1, unproved"]],
    ["say", { copies: ["0"] }, ["say does not copy", "say logs, unclaimed"]],
  ])("%s as %j", async (name, behaviour, faults) => {
    const run = (call) => call(name, library, name === "open" ? { key: mark } : mark);
    expect(await faultsOf({ packages: [], calls: { [name]: behaviour } }, { run })).toEqual(faults);
  });

  test("a claim that nothing runs", async () => {
    expect(await faultsOf({ packages: [], calls: { say: { logs: true } } }, undefined)).toEqual([
      "say logs 0+, unproved",
    ]);
  });
});
