import { describe, expect, test } from "vitest";
import {
  cloneSecret,
  declassify,
  ExposureLimitError,
  fixedArray,
  reify,
  RTSecret,
  safeEqual,
  Secret,
  SecretDisposedError,
  SecretMovedError,
  unlimited,
} from "../../src/index.js";

const length = (value: string) => value.length;

describe("Secret", () => {
  test("counts exposures up to its limit", () => {
    const [once, first] = Secret.new("abc", 2).exposeSecret(length);
    const [twice] = once.exposeSecret(length);
    expect([first, once.exposureCount, twice.exposureCount, twice.limit]).toEqual([3, 1, 2, 2]);
    // @ts-expect-error The budget is spent.
    expect(() => twice.exposeSecret(length)).toThrow(
      expect.objectContaining({ name: "ExposureLimitError", limit: 2, exposureCount: 2 }),
    );
  });

  test.each([
    ["exposeSecret", (key: Secret<string, 3>) => key.exposeSecret(length)],
    ["split", (key: Secret<string, 3>) => key.split(1)],
    ["toRuntime", (key: Secret<string, 3>) => key.toRuntime()],
  ])("refuses a handle that %s has moved", (_, move) => {
    const key = Secret.new("abc", 3);
    move(key);
    expect(() => key.exposeSecret(length)).toThrow(SecretMovedError);
    expect(() => move(key)).toThrow(SecretMovedError);
  });

  test("has moved before its scope runs", () => {
    const key = Secret.new("abc", 3);
    expect(() => key.exposeSecret(() => key.exposeSecret(length))).toThrow(SecretMovedError);
  });

  test("is disposed through any handle, also by `using`", () => {
    const escaped = (() => {
      using key = Secret.new("abc", 3);
      return key.exposeSecret(length)[0];
    })();
    expect(() => escaped.exposeSecret(length)).toThrow(SecretDisposedError);
  });

  test("splits what is left, and stays whole after a bad split", () => {
    const [key] = Secret.new("abc", 4).exposeSecret(length);
    expect(() => key.split(4 as 1)).toThrow(ExposureLimitError);
    expect(() => key.split(0.5 as 1)).toThrow(RangeError);
    const [part, rest] = key.split(1);
    expect([part.limit, part.exposureCount, rest.toRuntime().limit]).toEqual([1, 0, 2]);
  });
});

describe("RTSecret", () => {
  test("counts an exposure before its scope runs, even one that throws", () => {
    const token = RTSecret.new("abc", 3);
    expect(token.exposeSecret(() => token.exposureCount)).toBe(1);
    expect(() => token.tryExposeSecret(() => expect.fail("from the scope"))).toThrow("from the scope");
    expect(token.exposeSecret(() => token.tryExposeSecret(length))).toEqual({
      ok: false,
      error: new ExposureLimitError(3, 3),
    });
    expect(() => token.exposeSecret(length)).toThrow(ExposureLimitError);
  });

  test("may be unlimited", () => {
    const token = RTSecret.new("abc", unlimited);
    for (let turn = 0; turn < 100; turn++) expect(token.tryExposeSecret(length)).toEqual({ ok: true, value: 3 });
    expect([token.exposureCount, token.limit]).toEqual([100, unlimited]);
    token[Symbol.dispose]();
    expect(() => token.tryExposeSecret(length)).toThrow(SecretDisposedError);
  });
});

describe("limits", () => {
  test.each([-1, 1.5, NaN, 2 ** 53, "3", null, 3n])("%s is a RangeError, before the maker runs", (limit) => {
    for (const wrapper of [Secret, RTSecret]) {
      expect(() => wrapper.newWith(() => expect.fail("made"), limit as number)).toThrow(RangeError);
    }
  });

  test("only an RTSecret may be unlimited", () => {
    expect(() => Secret.new("abc", unlimited)).toThrow(RangeError);
  });

  test("a missing one names both remedies", () => {
    for (const make of [() => Secret.new("abc"), () => RTSecret.new("abc"), () => reify<3>()]) {
      expect(make).toThrow(TypeError);
      expect(make).toThrow(/as a value.*tspc/);
    }
  });
});

describe("clone", () => {
  class Pin {
    constructor(readonly digits: string) {}
    [cloneSecret]() {
      return new Pin(this.digits);
    }
  }

  test("keeps the count and has a budget of its own", () => {
    const [original] = Secret.new(new Pin("1234"), 2).exposeSecret(() => 0);
    const copy = original.clone();
    original[Symbol.dispose]();
    expect([copy.exposureCount, copy.exposeSecret((pin) => pin.digits)[1]]).toEqual([1, "1234"]);

    const counted = RTSecret.new(new Pin("1234"), 1);
    const spare = counted.clone();
    counted.exposeSecret(() => 0);
    expect([counted.clone().tryExposeSecret(() => 0).ok, spare.tryExposeSecret(() => 0).ok]).toEqual([false, true]);
  });

  test("is refused for a value that has not opted in", () => {
    // @ts-expect-error A string cannot be cloned.
    expect(() => Secret.new("abc", 1).clone()).toThrow(TypeError);
  });
});

test.each([
  ["abc", "abc", true],
  ["abc", "abd", false],
  ["abc", "abc\0", false],
  ["", "", true],
  ["\ud800", "\ud801", false],
  ["é", Uint8Array.of(0xc3, 0xa9), true],
  [Uint8Array.of(1, 0), Uint8Array.of(1), false],
  [Uint8Array.of(1, 2), Buffer.from([1, 2]), true],
])("safeEqual(%j, %j) is %s", (a, b, equal) => {
  expect([safeEqual(a, b), safeEqual(b, a)]).toEqual([equal, equal]);
});

test("safeEqual compares any other view by its bytes", () => {
  const equal = safeEqual as (a: unknown, b: unknown) => boolean;
  const view = (...bytes: number[]) => new DataView(Uint8Array.of(9, ...bytes).buffer, 1);
  const pairs = [
    [view(1), view(2)],
    [view(1), ""],
    [Float64Array.of(0.25), Float64Array.of(0.5)],
    [Float64Array.of(2 ** 32), Float64Array.of(0)],
    [Uint16Array.of(97), "a"],
    [BigInt64Array.of(1n), BigInt64Array.of(2n)],
  ];
  expect(pairs.filter(([a, b]) => equal(a, b) || equal(b, a))).toEqual([]);
  expect([equal(view(97), "a"), equal(Float64Array.of(0.5), Float64Array.of(0.5))]).toEqual([true, true]);
});

test("safeEqual refuses what is neither text nor bytes", () => {
  expect(() => safeEqual(undefined as never, undefined as never)).toThrow("strings or Uint8Arrays");
});

test("the plain helpers give their arguments back", () => {
  expect([declassify("a"), reify(3n), fixedArray(1, 2)]).toEqual(["a", 3n, [1, 2]]);
});
