import { inspect } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { ExposureLimitError, RTSecret, SecretDisposedError } from "../../src/index.js";
import { secretsFromEnv } from "../../src/node/index.js";
import { noteSave } from "../../src/reloads/saves.js";
import { seal } from "../../src/seal/index.js";
import { Project } from "../support/project.js";

const MARKER = "marker-7c19be";
type Env = Record<string, string | undefined>;

afterEach(() => {
  vi.unstubAllEnvs();
});

describe("reloadable", () => {
  const load = (env: Env) => secretsFromEnv({ A: 1 }, { env, unset: true, reloadable: true }).A;

  test("gives a later call the same value with a new budget, from another copy of the package too", async () => {
    vi.stubEnv("TEST_KEPT", MARKER);
    const options = { unset: true, reloadable: true };
    const first = secretsFromEnv({ TEST_KEPT: 1 }, options).TEST_KEPT;
    expect([first.handOver(), "TEST_KEPT" in process.env]).toEqual([MARKER, false]);
    vi.resetModules();
    const copy = await import("../../src/node/index.js");
    expect(copy.secretsFromEnv({ TEST_KEPT: 1 }, options).TEST_KEPT.handOver()).toBe(MARKER);
    expect(() => first.handOver()).toThrow(ExposureLimitError);
    const kept = Object.getOwnPropertySymbols(globalThis).filter((key) => key.description?.startsWith("secretally"));
    const dump = kept.map((key) => inspect(Reflect.get(globalThis, key), { showHidden: true, depth: null }));
    expect([dump.length > 0, dump.join().includes(MARKER)]).toEqual([true, false]);
  });

  test("is asked for by both calls, and keeps each env object's values apart", () => {
    const [kept, plain] = [{ A: "a" }, { A: "a" }];
    load(kept);
    secretsFromEnv({ A: 1 }, { env: plain, unset: true });
    expect(() => secretsFromEnv({ A: 1 }, { env: kept })).toThrow("Neither A nor");
    for (const env of [plain, {}]) expect(() => load(env)).toThrow("Neither A nor");
  });

  test("keeps a file's value, and prefers a variable that is set again", () => {
    const env: Env = { A_FILE: new Project({ text: "first\n" }).path("text") };
    const after = (change: Env) => load(Object.assign(env, change)).handOver();
    expect([after({}), after({}), after({ A: "second" }), after({})]).toEqual(["first", "first", "second", "second"]);
    expect(() => after({ A: "" })).toThrow("A is empty");
  });

  test("keeps nothing from a call that fails", () => {
    const env: Env = { A: "a" };
    expect(() => secretsFromEnv({ A: 1, B: 1 }, { env, reloadable: true })).toThrow("Neither B");
    delete env.A;
    expect(() => load(env)).toThrow("Neither A");
  });

  test("renews a limit once for each save, but not that of another secret or a disposed one", () => {
    const [secret, disposed, plain] = [
      load({ A: "a" }),
      load({ A: "a" }),
      secretsFromEnv({ A: 1 }, { env: { A: "a" } }).A,
    ];
    for (const each of [secret, disposed, plain]) each.handOver();
    disposed[Symbol.dispose]();
    noteSave();
    expect(secret.tryExposeSecret((value) => value.length)).toEqual({ ok: true, value: 1 });
    expect(() => secret.handOver()).toThrow("has used 1 of 1. It is from A.");
    expect(() => disposed.handOver()).toThrow(SecretDisposedError);
    expect(() => plain.handOver()).toThrow(ExposureLimitError);
  });
});

describe('missing: "defer"', () => {
  const load = (env: Env) => secretsFromEnv({ A: 2 }, { env, unset: true, missing: "defer" }).A;

  test.each([{}, { A: "" }])("gives a secret that throws at each way of opening it, with %j", async (env) => {
    const message = "Neither A nor A_FILE is set.";
    const secret = load(env);
    const scope = vi.fn();
    const openings = [
      () => secret.exposeSecret(scope),
      () => secret.tryExposeSecret(scope),
      () => new Proxy(secret, {}).handOver(),
      () => secret.derive(scope, 1),
      () => seal(secret, new Uint8Array(32)),
    ];
    for (const open of openings)
      await expect((async () => open())()).rejects.toMatchObject({ message, secretName: "A" });
    expect(scope).not.toHaveBeenCalled();
    expect([secret instanceof RTSecret, secret.limit, secret.exposureCount]).toEqual([true, 2, 0]);
    expect([inspect(secret), Object.keys(secret)]).toEqual(["RTSecret<[REDACTED]>", Object.keys(RTSecret.new("", 1))]);
  });

  test("reads a variable that is set by the first opening, once", () => {
    const env: Env = {};
    const secret = load(env);
    env.A = "late";
    expect([secret.handOver(), env]).toEqual(["late", {}]);
    env.A = "later";
    expect(secret.handOver()).toBe("late");
    expect(() => secret.handOver()).toThrow(ExposureLimitError);
  });

  test("leaves optional ones undefined, and refuses wrong settings at once", () => {
    const limits = { A: { limit: 1, optional: true } } as const;
    expect(secretsFromEnv(limits, { env: {}, missing: "defer" })).toStrictEqual({ A: undefined });
    expect(() => load({ A: "a", A_FILE: "b" })).toThrow("Both A and A_FILE");
    for (const options of [{ missing: "later" }, { missing: true }, { reloadable: "yes" }])
      expect(() => secretsFromEnv({}, options as never)).toThrow("The options of");
  });

  test("is guarded in silence, and masked once it has a value", async () => {
    const project = new Project({
      "main.js": `import { guard } from "secretally/guard"; import { secretsFromEnv } from "secretally/node";
const env = guard(secretsFromEnv({ TEST_LATE: 1 }, { missing: "defer" }));
process.env.TEST_LATE = "${MARKER}";
console.log(env.TEST_LATE.handOver());`,
    });
    expect(await project.node("main.js")).toEqual({ status: 0, stdout: `${"*".repeat(MARKER.length)}\n`, stderr: "" });
  });
});
