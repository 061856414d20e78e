import { createHash, createSecretKey } from "node:crypto";
import { EventEmitter } from "node:events";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { cloneSecret, RTSecret, Secret, unlimited } from "../../src/index.js";
import { guardOf, PLAIN, stars } from "./support.js";

const { scrub, scrubError, secrets } = guardOf(PLAIN);
const MASK = stars(PLAIN);
const everything = (value: unknown) => inspect(value, { depth: null, showHidden: true, getters: true });

function caught(run: () => unknown) {
  try {
    run();
  } catch (error) {
    return error;
  }
  return expect.fail("Nothing was thrown.");
}

describe("scrub", () => {
  class Point {
    constructor(readonly label: string) {}
  }
  const sample = (text: string) => ({
    text: `a ${text}`,
    [text]: [1, null, undefined, NaN, 2n, text],
    point: new Point(text),
    bare: Object.assign(Object.create(null), { text }),
    map: new Map([[text, { text }]]),
    set: new Set([text]),
    date: new Date(5),
    buffer: Buffer.from(text),
    words: new Uint16Array(Uint8Array.from(Buffer.from(text)).buffer),
    raw: Uint8Array.from(Buffer.from(text)).buffer,
    json: Buffer.from(text).toJSON(),
    url: new URL(`https://host/?key=${text}`),
    query: new URLSearchParams({ text }),
    headers: new Headers({ text }),
    boxed: Object(text),
    pattern: /a/g,
    error: Object.assign(new RangeError(text, { cause: text }), { stack: text }),
  });

  test("copies every kind of data, masked, and leaves the original", () => {
    const original = sample(PLAIN);
    const copy = scrub(original);
    expect(inspect(copy, { depth: null })).toBe(inspect(sample(MASK), { depth: null }));
    expect(inspect(original, { depth: null })).toBe(inspect(sample(PLAIN), { depth: null }));
    expect([copy.point instanceof Point, copy.date === original.date]).toEqual([true, false]);
  });

  test("masks a string, and gives back other primitives, functions and secrets", () => {
    const kept = [1, null, undefined, Symbol.iterator, Point, secrets[0], Promise.resolve(), process];
    expect(scrub(PLAIN)).toBe(MASK);
    scrub(kept).forEach((value, index) => expect(value).toBe(kept[index]));
  });

  test("keeps cycles, shared parts, holes and a key named __proto__", () => {
    const shared = JSON.parse(`{ "__proto__": "${PLAIN}" }`);
    const original = { shared, again: shared, self: {}, sparse: Object.assign(new Array(5), { 1: PLAIN }) };
    original.self = original;
    const copy = scrub(original);
    expect([copy.self === copy, copy.shared === copy.again]).toEqual([true, true]);
    expect(Object.entries(copy.shared)).toEqual([["__proto__", MASK]]);
    expect(copy.sparse).toStrictEqual(Object.assign(new Array(5), { 1: MASK }));
  });

  test("reads getters, and drops what refuses to be read", () => {
    const { proxy: revoked, revoke } = Proxy.revocable({ PLAIN }, {});
    revoke();
    const refuse = () => expect.fail(PLAIN);
    const original = {
      get fine() {
        return PLAIN;
      },
      get broken() {
        return refuse();
      },
      revoked,
      hostile: new Proxy({ PLAIN }, { ownKeys: refuse }),
      plain: new Proxy({ PLAIN }, {}),
      pretender: { [Symbol.toStringTag]: "Map", PLAIN },
    };
    expect(scrub(original)).toStrictEqual({
      fine: MASK,
      revoked: "[not read]",
      hostile: "[not read]",
      plain: { PLAIN: MASK },
      pretender: { [Symbol.toStringTag]: "Map", PLAIN: MASK },
    });
  });

  test("masks what a class shows of its private fields, and the copy can be printed", () => {
    class Options {
      readonly #token: string;
      constructor(token: string) {
        this.#token = token;
      }
      get token() {
        return this.#token;
      }
      toJSON() {
        return { token: this.#token };
      }
      [inspect.custom]() {
        return this.#token;
      }
    }
    const clean = new Options("nothing");
    const [copy, same] = scrub([new Options(PLAIN), clean]);
    expect([copy.token, JSON.stringify(copy), inspect(copy)]).toEqual([MASK, `{"token":"${MASK}"}`, "Options {}"]);
    expect(same).toBe(clean);
  });

  test("shares an object with native state, and makes a plain one of it if it holds a value", () => {
    const natives = [createHash("sha1"), createSecretKey(Buffer.alloc(8)), new WeakMap(), new Intl.Collator()];
    scrub(natives).forEach((value, index) => expect(value).toBe(natives[index]));
    const holder = Object.assign(new Intl.Collator(), { PLAIN });
    expect(scrub(holder)).toStrictEqual({ PLAIN: MASK });
  });

  test("knows values from another realm", () => {
    const foreign = runInNewContext(`[new Map([[1, v]]), new Error(v), Uint8Array.from(v, (c) => c.charCodeAt())]`, {
      v: PLAIN,
    });
    const [map, error, bytes] = scrub(foreign);
    expect([map.get(1), error.message, Buffer.from(bytes).toString()]).toEqual([MASK, MASK, MASK]);
  });

  test("drops what is past its limit, however deep, wide or endless", () => {
    const endless = (): object => ({
      PLAIN,
      get next() {
        return endless();
      },
    });
    let link = scrub(endless()) as { PLAIN: string; next: never };
    let length = 0;
    for (; link.PLAIN === MASK; link = link.next) length++;
    expect([link, length]).toEqual(["[not read]", 125_000]);
    const wide = scrub([...new Array(300_000).fill("a"), PLAIN]);
    expect([wide.length, wide.includes(PLAIN)]).toEqual([250_000, false]);
  });
});

describe("an error that leaves a scope", () => {
  class ClientError extends Error {
    readonly #status = 401;
    code = "E_AUTH";
    get status() {
      return this.#status;
    }
  }

  test("is the same object, and only its own properties change", async () => {
    const options = { headers: { authorization: PLAIN }, agent: { sockets: [] } };
    const cause = new AggregateError([new Error(PLAIN)], PLAIN);
    const error = Object.assign(new ClientError(`bad ${PLAIN}`, { cause }), { options, body: { a: 1 }, [PLAIN]: 1 });
    const { body } = Object.assign(error, { context: { error, PLAIN } });
    await expect(secrets[0].exposeSecret(() => Promise.reject(error))).rejects.toBe(error);

    expect(everything(error)).not.toContain(PLAIN);
    expect(error).toMatchObject({ message: `bad ${MASK}`, code: "E_AUTH", status: 401 });
    expect(Object.keys(error)).toEqual(["code", "options", "body", "context", MASK]);
    expect(error.cause).toBeInstanceOf(AggregateError);
    expect([options.headers.authorization, cause.message]).toEqual([PLAIN, PLAIN]);
    expect([error.body === body, error.options.agent === options.agent]).toEqual([true, true]);
    expect(Reflect.get(error, "context").error).toBe(error);
  });

  test.each<[string, () => object, boolean]>([
    ["sealed", () => Object.seal(new ClientError(PLAIN)), true],
    ["frozen", () => Object.freeze(new ClientError(PLAIN)), false],
    ["frozen and clean", () => Object.freeze(new ClientError("clean")), true],
    ["a DOMException", () => new DOMException(PLAIN, "AbortError"), true],
    ["a plain object", () => ({ reason: PLAIN }), true],
    ["an array", () => [PLAIN], false],
  ])("keeps its class if it is %s", (_, make, isSame) => {
    const error = make();
    const result = caught(() =>
      secrets[0].exposeSecret(() => {
        throw error;
      }),
    ) as object;
    expect([result === error, result.constructor]).toEqual([isSame, error.constructor]);
    expect(everything(result)).not.toContain(PLAIN);
    expect(Reflect.get(result, "status")).toBe(Reflect.get(error, "status"));
  });

  test("keeps its own few requests, masked, and loses those of a client's pool", () => {
    const request = () => Object.assign(new EventEmitter(), { options: { PLAIN } });
    const client = Object.assign(new EventEmitter(), { pool: [request(), request()] });
    const error = scrubError(Object.assign(new Error("failed"), { requests: [request(), request()], client }));
    expect(error.requests.map(({ options }) => options.PLAIN)).toEqual([MASK, MASK]);
    expect([error.client.pool.length, client.pool.length]).toEqual([0, 2]);
  });

  test("is replaced if it is a string", () => {
    expect([scrubError(`bad ${PLAIN}`), scrubError(undefined)]).toEqual([`bad ${MASK}`, undefined]);
  });

  test("stays the same object if it leads to more than the limit", () => {
    const error = Object.assign(new Error("big"), { rows: Array.from({ length: 200_000 }, () => ({ PLAIN })) });
    expect(scrubError(error)).toBe(error);
    expect([error.rows[0], error.rows.at(-1)]).toEqual([{ PLAIN: MASK }, "[not read]"]);
  });
});

describe("guard", () => {
  const wrap = <T>(value: T) => RTSecret.new(value, unlimited);

  test("finds secrets in any nest, and is no exposure", () => {
    const { watch, redact } = guardOf();
    const once = Secret.new("second-value", 1);
    const nest = { a: [wrap("first-value")], b: new Map([[1, new Set([once])]]), c: wrap({ d: wrap("third-value") }) };
    watch(Object.assign(nest, { nest, other: "ordinary-text" }));
    expect(redact("first-value second-value third-value ordinary-text")).toBe(
      "*********** ************ *********** ordinary-text",
    );
    expect([nest.a[0].exposureCount, once.exposeSecret((value) => value.length)[1]]).toEqual([0, 12]);
  });

  test.each([PLAIN, undefined, {}, [PLAIN], new Proxy({}, { get: () => () => 0 })])(
    "refuses %# with no secret",
    (nest) => {
      const error = caught(() => guardOf().watch(nest));
      expect(error).toBeInstanceOf(TypeError);
      expect(everything(error)).not.toContain(PLAIN);
    },
  );

  test("is passed on by derive, split, clone and toRuntime", () => {
    const { watch, redact } = guardOf();
    const cloneable = { text: "cloned-value", [cloneSecret]: () => ({ text: "cloned-anew" }) };
    const heirs = [
      watch(wrap("first-value")).derive((value) => value.toUpperCase(), 1),
      watch(Secret.new("split-value", 2)).split(1)[1],
      watch(wrap(cloneable)).clone(),
      watch(Secret.new("moved-value", 1)).toRuntime(),
    ];
    expect(redact("FIRST-VALUE cloned-anew")).toBe("*********** ***********");
    for (const heir of heirs) {
      expect(
        caught(() =>
          heir.exposeSecret(() => {
            throw "split-value";
          }),
        ),
      ).toBe("***********");
    }
  });

  test("still masks bytes that have been wiped", () => {
    const { watch, redact } = guardOf();
    const bytes = Buffer.from(PLAIN);
    watch(Secret.new(bytes, 1)).exposeSecret(() => 0);
    expect([bytes.some(Boolean), redact(PLAIN)]).toEqual([false, MASK]);
  });

  test("warns once of each secret that is too short, and not of short leaves", () => {
    const emitWarning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const { watch, redact } = guardOf();
    const config = watch(watch({ db: { pin: wrap("hunter2") }, login: wrap({ user: "me", password: PLAIN }) }));
    for (let request = 0; request < 3; request++) config.login.derive(({ user }) => user, 1);
    const warnings = emitWarning.mock.calls.map(([message]) => String(message).split(":")[0]);
    emitWarning.mockRestore();
    expect(warnings).toEqual(["The secret at db.pin is not guarded", "A secret without a name is not guarded"]);
    expect(redact("hunter2")).toBe("hunter2");
  });

  test("takes 10,000 different values and no more", () => {
    const { watch, redact } = guardOf(...Array.from({ length: 10_000 }, (_, index) => `value-${index}-end`));
    watch(wrap("value-0-end"));
    expect(() => watch(wrap(PLAIN))).toThrow(RangeError);
    expect(redact("value-9999-end value-10000-end")).toBe("************** value-10000-end");
  });
});
