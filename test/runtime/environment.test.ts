import { inspect } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { RTSecret, Secret, unlimited } from "../../src/index.js";
import { fromEnv, fromFile, secretsFromEnv } from "../../src/node/index.js";
import { seal } from "../../src/seal/index.js";
import { Project } from "../support/project.js";

const MARKER = "marker-2d41aa";
const project = new Project({
  text: `\uFEFF${MARKER}\r\n`,
  empty: "\n",
  latin: Buffer.from(`${MARKER}ä`, "latin1"),
  large: "x".repeat(2 ** 20 + 1),
});

async function failureOf(action: () => unknown) {
  const error = await (async () => action())().then(
    () => expect.fail("nothing was thrown"),
    (caught: Error & { secretName?: string }) => caught,
  );
  expect(inspect(error, { showHidden: true })).not.toContain(MARKER);
  return error;
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe("secretsFromEnv", () => {
  test("reads variables and files, with their limits, and leaves them set", () => {
    vi.stubEnv("TEST_A", " a\n");
    vi.stubEnv("TEST_B_FILE", project.path("text"));
    const { TEST_A, TEST_B } = secretsFromEnv({ TEST_A: unlimited, TEST_B: { limit: 1 } });
    expect([TEST_A.limit, TEST_A.handOver(), TEST_B.limit, TEST_B.handOver()]).toEqual([Infinity, " a\n", 1, MARKER]);
    expect(process.env.TEST_A).toBe(" a\n");
  });

  test.each([{}, { A: "" }, { A_FILE: "" }, { A: "", A_FILE: "" }, { A_FILE: project.path("empty") }])(
    "gives undefined for an optional one, and else an error, with %j",
    async (env) => {
      expect(secretsFromEnv({ A: { limit: 1, optional: true } }, { env })).toStrictEqual({ A: undefined });
      expect(await failureOf(() => secretsFromEnv({ A: { limit: 1, optional: false } }, { env }))).toMatchObject({
        secretName: "A",
      });
    },
  );

  test.each([
    { TEST_A: MARKER, TEST_A_FILE: project.path("text") },
    { TEST_A_FILE: MARKER },
    { TEST_A_FILE: project.path("latin") },
    { TEST_A_FILE: project.path("large") },
    { TEST_A_FILE: project.root },
  ])("refuses wrong setting %# as fromEnv does, even if it is optional", async (env) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const { message } = await failureOf(() => secretsFromEnv({ TEST_A: { limit: 1, optional: true } }));
    expect(await failureOf(fromEnv("TEST_A"))).toMatchObject({ message, secretName: "TEST_A" });
  });

  test("names every fault in one error, and changes nothing", async () => {
    const env = { GOOD: MARKER, EMPTY: "", PATH_FILE: MARKER, LIMIT: MARKER, TYPO: MARKER, NUMBER: 5 as never };
    const before = { ...env };
    const limits = { GOOD: 1, MISSING: 1, EMPTY: 1, PATH: 1, LIMIT: MARKER as never, NUMBER: 1 };
    const typo = { TYPO: { limit: 1, optinal: true } };
    const { message } = await failureOf(() => secretsFromEnv({ ...limits, ...typo }, { env, unset: true }));
    expect(message.split("\n")).toEqual([
      "6 secrets cannot be loaded:",
      "- Neither MISSING nor MISSING_FILE is set.",
      "- EMPTY is empty.",
      "- The file that PATH_FILE names does not exist.",
      "- The limit of LIMIT must be a non-negative integer, or unlimited.",
      "- NUMBER is not a string.",
      "- The entry for TYPO must be a limit, or { limit, optional } with a boolean optional.",
    ]);
    expect(env).toEqual(before);
  });

  test("unsets its own variables, from the environment that it was given", async () => {
    vi.stubEnv("TEST_A", "outer");
    const env = { TEST_A: "a", B_FILE: project.path("text"), C: "", OTHER: "kept" };
    const limits = { TEST_A: 1, B: 1, C: { limit: 1, optional: true } };
    const frozen = Object.freeze({ ...env });
    expect((await failureOf(() => secretsFromEnv(limits, { env: frozen, unset: true }))).message).toContain("frozen");
    expect(secretsFromEnv(limits, { env, unset: true }).TEST_A.handOver()).toBe("a");
    expect([env, process.env.TEST_A]).toEqual([{ OTHER: "kept" }, "outer"]);
    secretsFromEnv({ TEST_A: 1 }, { unset: true });
    expect("TEST_A" in process.env).toBe(false);
  });

  test("takes nothing from Object.prototype, and refuses bad arguments", () => {
    expect(() => secretsFromEnv({ toString: 1 }, { env: {} })).toThrow("Neither toString nor");
    expect(() => secretsFromEnv({ A: -1 }, { env: { A: "a" } })).toThrow(RangeError);
    for (const limits of [["A"], "A", undefined]) expect(() => secretsFromEnv(limits as never)).toThrow("of limits");
    for (const options of [{ unSet: true }, { unset: "yes" }, { env: null }, null])
      expect(() => secretsFromEnv({}, options as never)).toThrow("The options of");
  });
});

describe("a secret from a loader", () => {
  const load = () => secretsFromEnv({ API_KEY: 1 }, { env: { API_KEY: MARKER } }).API_KEY;
  const after = <S>(secret: S, use: (secret: S) => unknown, again = use) => (use(secret), again(secret));
  const spend = (secret: RTSecret<unknown>) => secret.exposeSecret(() => 0);
  const dispose = (secret: Disposable) => secret[Symbol.dispose]();

  test.each([
    ["ExposureLimitError", () => after(load(), spend)],
    [
      "ExposureLimitError",
      () => Promise.reject(after(load(), spend, (s) => Reflect.get(s.tryExposeSecret(String), "error"))),
    ],
    ["ExposureLimitError", () => spend(load().derive(String, 0))],
    ["SecretDisposedError", () => after(load(), dispose, spend)],
    ["SecretMovedError", () => after(Secret.newWith(fromEnv("API_KEY"), 2).split(1)[0], (s) => s.handOver())],
    ["ExposureLimitError", () => spend(Secret.newWith(fromEnv("API_KEY"), 0).toRuntime())],
    [
      "TypeError",
      () =>
        seal(
          load().derive(() => new Date(), 1),
          new Uint8Array(32),
        ),
    ],
  ])("is named in its %s (%#)", async (name, action) => {
    vi.stubEnv("API_KEY", MARKER);
    const message = expect.stringMatching(/\. It is from API_KEY\.$/);
    expect(await failureOf(action)).toMatchObject({ name, message, secretName: "API_KEY" });
  });

  test("is named by its path, but not in its mask", async () => {
    const secret = RTSecret.newWith(fromFile(project.path("text"), "bytes"), 0);
    expect((await failureOf(() => spend(secret))).secretName).toBe(project.path("text"));
    expect(String(secret)).toBe("RTSecret<[REDACTED]>");
    expect((await failureOf(() => spend(RTSecret.new(MARKER, 0)))).secretName).toBeUndefined();
  });
});
