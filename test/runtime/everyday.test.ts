import { createRequire } from "node:module";
import { describe, expect, test, vi } from "vitest";
import {
  cloneSecret,
  debugSecret,
  ExposureLimitError,
  RTSecret,
  Secret,
  SecretDisposedError,
  SecretMovedError,
  unlimited,
  zeroize,
} from "../../src/index.js";
import { seal, unsealRuntime } from "../../src/seal/index.js";

const require = createRequire(import.meta.url);
const length = (value: string) => value.length;

describe("handOver", () => {
  test("spends one exposure of an RTSecret, and its value is never wiped", () => {
    const value = { bytes: Uint8Array.of(1), [zeroize]: vi.fn() };
    const secret = RTSecret.new(value, 2);
    expect([secret.handOver() === value, secret.exposureCount]).toEqual([true, 1]);
    secret.exposeSecret(() => 0);
    expect(() => secret.handOver()).toThrow(ExposureLimitError);
    secret[Symbol.dispose]();
    expect([value.bytes[0], value[zeroize].mock.calls.length]).toEqual([1, 0]);
  });

  test("moves a Secret, and leaves other parts their exposures", () => {
    const [part, rest] = Secret.new(Uint8Array.of(1), 4).split(3);
    const kept = part.handOver();
    expect(() => part.handOver()).toThrow(SecretMovedError);
    const [spent, first] = rest.exposeSecret((bytes) => bytes[0]);
    // @ts-expect-error The budget is spent.
    expect(() => spent.handOver()).toThrow(ExposureLimitError);
    expect([first, kept[0]]).toEqual([1, 1]);
  });
});

describe("derive", () => {
  test("spends one exposure, and gives a secret with a budget and a mask of its own", () => {
    const bytes = Uint8Array.of(1, 2);
    const parent = RTSecret.new(bytes, 1);
    const child = parent.derive((value) => ({ sum: value[0] + value[1], [debugSecret]: () => "a sum" }), 5);
    expect([parent.exposureCount, [...bytes], child.limit, String(child)]).toEqual([1, [0, 0], 5, "RTSecret<a sum>"]);
    expect([child.exposureCount, child.exposeSecret(({ sum }) => sum)]).toEqual([0, 3]);
    expect(() => parent.derive(() => expect.fail("made"), 1)).toThrow(ExposureLimitError);
  });

  test("spends nothing on a bad limit, and wipes at once with a limit of zero", () => {
    const [parent, made] = [RTSecret.new("k", 1), Uint8Array.of(1)];
    expect(() => parent.derive(length, -1)).toThrow(RangeError);
    expect(() => parent.derive(length)).toThrow(/as a value.*tspc/);
    parent.derive(() => made, 0);
    expect(made[0]).toBe(0);
  });

  test("with an async function holds a promise, whose bytes it owns", async () => {
    const bytes = Uint8Array.of(1, 2);
    const child = RTSecret.new(bytes, 1).derive(async (value) => (await value).subarray(1), 2);
    expect([await child.exposeSecret(async (view) => (await view)[0]), [...bytes]]).toEqual([2, [0, 2]]);
    child[Symbol.dispose]();
    expect([...bytes]).toEqual([0, 0]);
    const failing = RTSecret.new("k", 1).derive(() => Promise.reject(new Error("refused")), 1);
    await expect(failing.exposeSecret((made) => made)).rejects.toThrow("refused");
  });
});

describe("the watch hook", () => {
  function watch(secret: object) {
    const learned: unknown[] = [];
    const watcher = {
      learn: (value: unknown, name: unknown) => learned.push([value, name]),
      scrubError: (error: unknown) => `scrubbed ${String(error)}`,
    };
    Reflect.get(secret, Symbol.for("secretally.watch")).call(secret, watcher);
    return learned;
  }
  const raise = (value: unknown) => {
    throw value;
  };

  test("is no exposure, and learns what is derived or cloned, but nothing that is wiped", async () => {
    const copy = { [cloneSecret]: (): object => ({}) };
    const value = { [cloneSecret]: () => copy };
    const make = Object.assign(() => value, { secretName: "KEY" });
    const secret = RTSecret.newWith(make, 3);
    const learned = watch(secret);
    expect(secret.exposureCount).toBe(0);
    secret.clone().derive(() => "derived", 1);
    await secret.derive(async () => "later", 1).exposeSecret((made) => made);
    expect(learned).toEqual([value, copy, "derived", "later"].map((each) => [each, "KEY"]));
    expect(watch(RTSecret.new("k", 0))).toEqual([]);
  });

  test.each([
    ["thrown", raise],
    ["rejected", async (bytes: Uint8Array) => raise(bytes)],
    ["of a promise with members", (bytes: Uint8Array) => Object.assign(Promise.reject(bytes), { child: 1 })],
    [
      "of a thenable",
      (bytes: Uint8Array) => ({ then: (_: unknown, reject: (error: unknown) => void) => reject(bytes) }),
    ],
  ])("replaces an error %s, before the wipe, also for parts", async (_, scope: (bytes: Uint8Array) => unknown) => {
    const secret = Secret.new(Uint8Array.of(7), 1);
    watch(secret);
    const part = secret.split(1)[0].toRuntime();
    await expect((async () => await part.exposeSecret(scope))()).rejects.toBe("scrubbed 7");
  });

  test("replaces the errors of a generator", async () => {
    const secret = RTSecret.new("k", 1);
    watch(secret);
    const steps = secret.exposeSecret(async function* (value) {
      yield raise(value);
    });
    await expect(steps.next()).rejects.toBe("scrubbed k");
  });
});

const deeply = <T extends object>(target: T): T =>
  new Proxy(target, {
    get(...args) {
      const member: unknown = Reflect.get(...args);
      return Object(member) === member ? deeply(member as object) : member;
    },
  });

describe.each<[string, <T extends object>(target: T) => T]>([
  ["a bare proxy", (target) => new Proxy(target, {})],
  ["a proxy that wraps all that it gives", deeply],
  ["Vue's reactive", (target) => require("@vue/reactivity").reactive(target)],
  ["Vue's readonly", (target) => require("@vue/reactivity").readonly(target)],
])("behind %s", (_, wrap) => {
  test("an RTSecret works, on the same budget", async () => {
    const secret = RTSecret.new("abc", 5);
    const proxy = wrap(secret);
    expect([proxy.exposeSecret(length), proxy.handOver(), proxy.derive(length, 1).handOver()]).toEqual([3, "abc", 3]);
    expect([secret.exposureCount, proxy.exposureCount, proxy.limit]).toEqual([3, 3, 5]);
    expect(JSON.stringify(proxy)).toBe(`"RTSecret<[REDACTED]>"`);
    const key = new Uint8Array(32).fill(1);
    expect((await unsealRuntime(await seal(proxy, key), key, "string", 2)).handOver()).toBe("abc");
    expect(() => secret.exposeSecret(length)).toThrow(SecretDisposedError);
  });

  test("a Secret moves, and is disposed", () => {
    const proxy = wrap(Secret.new("abc", 3));
    const [next] = proxy.exposeSecret(length);
    expect(() => proxy.exposeSecret(length)).toThrow(SecretMovedError);
    proxy[Symbol.dispose]();
    expect(() => next.exposeSecret(length)).toThrow(SecretDisposedError);
  });
});

test("a deep copy prints the mask, and says on any use that it cannot be made", async () => {
  const config = { counted: RTSecret.new("abc", unlimited), moving: Secret.new("abc", 1) };
  const { counted, moving } = require("lodash").cloneDeep(config) as typeof config;
  const uses = [
    () => counted.exposeSecret(length),
    () => counted.tryExposeSecret(length),
    () => counted.handOver(),
    () => counted.limit,
    () => counted[Symbol.dispose](),
    () => moving.exposeSecret(length),
    () => moving.toRuntime(),
    () => seal(moving, new Uint8Array(32)),
  ];
  for (const use of uses) await expect((async () => use())()).rejects.toThrow("A secret cannot be copied");
  expect([String(counted), config.moving.handOver()]).toEqual(["RTSecret<[REDACTED]>", "abc"]);
});
