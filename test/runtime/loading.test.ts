import { describe, expect, test, vi, afterEach } from "vitest";
import { fromEnv, fromFile } from "../../src/node/index.js";
import { Project } from "../support/project.js";

const PEM = "-----BEGIN KEY-----\n  pässword\r\n\n-----END KEY----- ";
const project = new Project({});
const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

function fileWith(content: string | Uint8Array) {
  project.write({ value: content });
  return project.path("value");
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe("fromFile", () => {
  test.each([
    ["nothing", PEM],
    ["LF", `${PEM}\n`],
    ["CRLF", `${PEM}\r\n`],
    ["a byte-order mark", `\uFEFF${PEM}\r\n`],
    ["UTF-16LE", utf16(`${PEM}\r\n`)],
    ["UTF-16BE", utf16(`${PEM}\n`).swap16()],
  ])("loads the same value when saved with %s", (_, content) => {
    expect(fromFile(fileWith(content))()).toBe(PEM);
  });

  test("drops only one line break", () => {
    expect(fromFile(fileWith("a\n\n"))()).toBe("a\n");
  });

  test.each([
    [Buffer.from("pässword", "latin1"), "not valid UTF-8; it may be Latin-1"],
    [Buffer.from("password", "utf16le"), "UTF-16 without a byte-order mark"],
    [utf16("password").subarray(0, 9), "not valid UTF-16LE"],
    ["\n", "is empty"],
    ["ssword".repeat(200_000), "larger than 1 MiB"],
  ])("refuses bad content %# with its cause and path alone", (content, cause) => {
    const load = fromFile(fileWith(content));
    expect(load).toThrow(cause);
    expect(load).toThrow(project.path("value"));
    expect(load).not.toThrow("ssword");
  });

  test("names a folder and a missing file", () => {
    expect(fromFile(project.root)).toThrow(`${project.root} is a folder`);
    expect(fromFile(project.path("absent"), "bytes")).toThrow("absent does not exist");
  });

  test("gives exact bytes in a buffer of their own, up to 1 MiB", () => {
    const bytes = fromFile(fileWith(Uint8Array.of(0xef, 0xbb, 0xbf, 0xff, 10)), "bytes")();
    expect([[...bytes], bytes.buffer.byteLength]).toEqual([[0xef, 0xbb, 0xbf, 0xff, 10], 5]);
    expect(fromFile(fileWith(new Uint8Array(2 ** 20)), "bytes")()).toHaveLength(2 ** 20);
  });
});

describe("fromEnv", () => {
  test("reads the variable as it is, or the file that its twin names, when the maker runs", () => {
    const load = fromEnv("TEST_KEY");
    vi.stubEnv("TEST_KEY", " a\n");
    expect(load()).toBe(" a\n");
    vi.stubEnv("TEST_KEY", undefined);
    vi.stubEnv("TEST_KEY_FILE", fileWith("b\n"));
    expect(load()).toBe("b");
  });

  test.each([
    [undefined, undefined, "Neither TEST_KEY nor TEST_KEY_FILE is set."],
    ["a", "b", "Both TEST_KEY and TEST_KEY_FILE are set. Set only one."],
    ["", undefined, "TEST_KEY is empty."],
    [undefined, "", "TEST_KEY_FILE is empty."],
    [undefined, "the-secret-by-mistake", "The file that TEST_KEY_FILE names does not exist."],
  ])("refuses %j with the file %j", (value, path, message) => {
    vi.stubEnv("TEST_KEY", value);
    vi.stubEnv("TEST_KEY_FILE", path);
    expect(fromEnv("TEST_KEY")).toThrow(new Error(message));
  });
});

test("loading, sealing and unsealing leave nothing in Node's shared buffer pool", async () => {
  fileWith("marker-51c0de\n");
  project.write({
    "main.js": `import { Secret } from "secretally";
import { fromFile } from "secretally/node";
import { seal, unseal } from "secretally/seal";
Buffer.poolSize = 2 ** 24;
while (Buffer.allocUnsafe(2000).buffer.byteLength < 2 ** 24);
const pool = Buffer.from(Buffer.allocUnsafe(1).buffer);
const marker = ["marker", "51c0de"].join("-");
const key = new Uint8Array(32);
for (const as of ["string", "bytes"]) await unseal(await seal(Secret.newWith(fromFile("value", as), 1), key), key, as, 1);
const isThere = () => pool.toString("latin1").includes(marker);
const afterUs = isThere();
Buffer.from(marker);
console.log(afterUs, isThere());`,
  });
  expect((await project.node("main.js")).stdout).toBe("false true\n");
});
