// Bundlers give a process several copies of the package, as Next.js does for its layers.

import { expect, test, vi } from "vitest";
import { RTSecret, Secret } from "../../src/index.js";
import { seal, unsealRuntime } from "../../src/seal/index.js";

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

test("another copy's RTSecret can be sealed", async () => {
  const key = new Uint8Array(32).fill(1);
  const token = await seal(other.RTSecret.new("value", 2), key);
  expect((await unsealRuntime(token, key, "string", 2)).exposeSecret((value) => value === "value")).toBe(true);
});
