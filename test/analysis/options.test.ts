import { expect, test } from "vitest";
import { readOptions, severityOf } from "../../src/analysis/findings/options.js";

test.each([
  [{}, ["warning", "off", "error"]],
  [{ strict: true }, ["error", "error", "error"]],
  [{ strict: true, rules: { "unsafe-channel": "off", "untrusted-call": "warning" } }, ["off", "warning", "error"]],
  [{ rules: { "untrusted-call": "error" } }, ["warning", "error", "error"]],
])("the severities with %j", (entry, expected) => {
  const names = ["unsafe-channel", "untrusted-call", "secret-logged"] as const;
  expect(names.map((name) => severityOf(readOptions(entry), name))).toEqual(expected);
});

test.each([
  [{ strict: "true" }, `"strict" must be true or false`],
  [{ trust: "stripe" }, `"trust" must be a list`],
  ...["*", "", "a b", "a*b", "write()", "./vendor", 1].map((name) => [
    { trust: [name] },
    `"trust" has ${JSON.stringify(name)}`,
  ]),
  [{ trusted: [] }, `"trusted" is no option`],
] as [Record<string, unknown>, string][])("%j is refused by name, and trusts nothing", (entry, problem) => {
  expect(readOptions(entry)).toMatchObject({ strict: false, trust: [], problems: [expect.stringContaining(problem)] });
});
