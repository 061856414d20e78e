// Jest runs each test in a realm of its own, where Node's values are foreign and import() is not allowed.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../support/project.js";

const SUITE = `const { execFile } = require("node:child_process");
const { randomBytes } = require("node:crypto");
const { promisify } = require("node:util");
const { RTSecret, safeEqual, Secret, unlimited } = require("secretally");
const { fromFile, secretsFromEnv } = require("secretally/node");
const { seal, unseal, unsealRuntime } = require("secretally/seal");

test("this is another realm", () => {
  expect(require("node:fs/promises").stat(".")).not.toBeInstanceOf(Promise);
});

test.each([
  ["a Uint8Array", () => new Uint8Array(32).fill(1)],
  ["a Buffer", () => randomBytes(32)],
  ["encoded text", () => new TextEncoder().encode("k".repeat(32))],
  ["a CryptoKey", () => crypto.subtle.generateKey({ name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"])],
])("seals with %s", async (_, makeKey) => {
  const key = await makeKey();
  expect((await unseal(await seal(Secret.new("text", 1), key), key, "string", 1)).handOver()).toBe("text");
  const bytes = (await unseal(await seal(Secret.new(Buffer.from("ab"), 1), key), key, "bytes", 1)).handOver();
  expect(bytes).toStrictEqual(Uint8Array.of(97, 98));
  const token = await seal(RTSecret.new(structuredClone({ list: [1] }), 1), key);
  const anything = { "~standard": { validate: (value) => ({ value }) } };
  expect((await unsealRuntime(token, key, anything, 1)).handOver()).toEqual({ list: [1] });
});

test("opens a stored token", async () => {
  const { key, tokens } = require("./v1.json");
  const { token, limit, value } = tokens.find(({ as }) => as === "string");
  const secret = await unsealRuntime(token, Buffer.from(key, "hex"), "string", limit === "unlimited" ? unlimited : limit);
  expect(secret.handOver()).toBe(value);
});

test("a promise keeps its child, and its scope the bytes", async () => {
  const bytes = randomBytes(8).fill(1);
  const result = RTSecret.new(bytes, 1).exposeSecret(() => promisify(execFile)(process.execPath, ["-p", "7"]));
  expect([typeof result.child.pid, bytes[0]]).toEqual(["number", 1]);
  expect([parseInt((await result).stdout), bytes[0]]).toEqual([7, 0]);
});

test("foreign bytes are compared and wiped", () => {
  const value = structuredClone(new Map([["a", new Set([Uint8Array.of(97)])]]));
  const [bytes] = value.get("a");
  expect(RTSecret.new(value, 1).exposeSecret(() => safeEqual(bytes, "a"))).toBe(true);
  expect(bytes[0]).toBe(0);
});

test("the loaders work", () => {
  process.env.KEY_FILE = "key.txt";
  expect(secretsFromEnv({ KEY: 1 }, { unset: true }).KEY.handOver()).toBe("text");
  expect(process.env.KEY_FILE).toBeUndefined();
  expect(fromFile("absent")).toThrow("does not exist");
});
`;

test("the runtime, sealing and the loaders work under Jest's defaults", async () => {
  const project = new Project({
    "package.json": "{}",
    "main.test.js": SUITE,
    "key.txt": "text\n",
    "v1.json": readFileSync("test/fixtures/tokens/v1.json"),
  });
  const { status, stderr } = await project.node(join(project.modules, "jest/bin/jest.js"), "--no-colors");
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("9 passed, 9 total") });
});
