// Bundlers give a process several copies of the package, as Next.js does for its layers.

import { expect, test, vi } from "vitest";
import { RTSecret, Secret } from "../../src/index.js";

vi.resetModules();
const other = await import("../../src/index.js");

test("an RTSecret is an instance of each copy's class", () => {
  expect(other.RTSecret).not.toBe(RTSecret);
  const made = [other.RTSecret.new("k", 1), other.Secret.new("k", 1).toRuntime(), new Proxy(RTSecret.new("k", 1), {})];
  for (const secret of made)
    expect([secret instanceof RTSecret, secret instanceof other.RTSecret]).toEqual([true, true]);
});

test("nothing else is", () => {
  const answersAll = new Proxy({}, { get: () => () => true });
  const lookalike = { mask: "RTSecret<[REDACTED]>", derive: () => 0 };
  const values: unknown[] = [
    Secret.new("k", 1),
    other.Secret.new("k", 1),
    answersAll,
    lookalike,
    "k",
    0,
    null,
    undefined,
  ];
  expect(values.filter((value) => value instanceof RTSecret)).toEqual([]);
});
