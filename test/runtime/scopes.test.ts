import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { RTSecret, Secret, unlimited, zeroize } from "../../src/index.js";
import { Project } from "../support/project.js";

const once = () => {
  const bytes = Uint8Array.of(1, 2);
  return { bytes, secret: RTSecret.new(bytes, 1) };
};

describe("a generator", () => {
  test("keeps the bytes until it has run out", () => {
    const { bytes, secret } = once();
    const steps = secret.exposeSecret(function* (value) {
      yield* value;
    });
    expect([[...bytes], [...steps], [...bytes], steps.next().done]).toEqual([[1, 2], [1, 2], [0, 0], true]);
  });

  test("that is async does too, also when its steps are asked for at once", async () => {
    const bytes = Uint8Array.of(1, 2);
    const [, steps] = Secret.new(bytes, 1).exposeSecret(async function* (value) {
      for (const index of [0, 1]) yield await Promise.resolve().then(() => value[index]);
    });
    const results = await Promise.all([steps.next(), steps.next(), steps.next(), steps.next()]);
    expect([results.map(({ value }) => value), [...bytes]]).toEqual([
      [1, 2, undefined, undefined],
      [0, 0],
    ]);
  });

  test("that a scope returns, or resolves to, does too", async () => {
    function* each(value: Uint8Array) {
      yield* value;
    }
    const [direct, later] = [once(), once()];
    expect([...direct.secret.exposeSecret((value) => each(value))]).toEqual([1, 2]);
    expect([...(await later.secret.exposeSecret(async (value) => each(value)))]).toEqual([1, 2]);
    expect([...direct.bytes, ...later.bytes]).toEqual([0, 0, 0, 0]);
  });

  test("ends when it is closed, even unstarted, or throws, but not while its finally block yields", () => {
    const [unstarted, thrown, cleaning] = [once(), once(), once()];
    function* scope(value: Uint8Array) {
      try {
        yield 0;
      } finally {
        if (value === cleaning.bytes) yield value[0];
      }
    }
    unstarted.secret.exposeSecret(scope).return();
    expect(() => thrown.secret.exposeSecret(scope).throw(new Error("stop"))).toThrow("stop");
    const steps = cleaning.secret.exposeSecret(scope);
    steps.next();
    expect([steps.return().value, cleaning.bytes[0]]).toEqual([1, 1]);
    steps.next();
    expect([unstarted, thrown, cleaning].map(({ bytes }) => bytes[0])).toEqual([0, 0, 0]);
  });

  test("that has ended gives up its hold only once", () => {
    const secret = RTSecret.new(Uint8Array.of(1), 2);
    const steps = secret.exposeSecret(function* () {});
    for (let turn = 0; turn < 3; turn++) steps.next();
    expect(secret.exposeSecret((value) => value[0])).toBe(1);
  });
});

describe("a promise with members", () => {
  class Lazy extends Promise<unknown> {
    readonly #source: Promise<unknown>;
    static override get [Symbol.species]() {
      return Promise;
    }
    constructor(source: Promise<unknown>) {
      super((resolve) => resolve(null));
      this.#source = source;
    }
    override then<A, B>(...handlers: [((value: unknown) => A)?, ((error: unknown) => B)?]) {
      return this.#source.then(...handlers);
    }
    get source() {
      return this.#source;
    }
  }

  test.each([
    ["own members", () => Object.assign(Promise.resolve(7), { child: 1 })],
    ["a class of its own", () => new (class extends Promise<number> {})((resolve) => resolve(7))],
    ["a lazy class", () => new Lazy(Promise.resolve(7))],
    ["another realm", () => runInNewContext("Object.assign(Promise.resolve(7), { child: 1 })") as Promise<number>],
  ])("comes back as it is, with %s, through nested scopes", async (_, make) => {
    const [outer, inner, promise] = [once(), once(), make()];
    const kind = promise.constructor;
    const result = outer.secret.exposeSecret(() => inner.secret.exposeSecret(() => promise));
    expect([result === promise, result instanceof kind, outer.bytes[0]]).toEqual([true, true, 1]);
    expect([await result, outer.bytes[0], inner.bytes[0]]).toEqual([7, 0, 0]);
  });

  test("keeps its getters, and may be returned from any number of scopes", async () => {
    const [source, secret] = [Promise.resolve(7), RTSecret.new("k", unlimited)];
    const cached = new Lazy(source);
    for (let turn = 0; turn < 20_000; turn++) void secret.exposeSecret(() => cached);
    expect([cached.source === source, await cached]).toEqual([true, 7]);
  });

  test("that is frozen still gives its result", async () => {
    const frozen = Object.freeze(Object.assign(Promise.resolve(7), { child: 1 }));
    expect(await once().secret.exposeSecret(() => frozen)).toBe(7);
  });
});

describe("a rejection", () => {
  const project = new Project({
    "main.js": `import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { RTSecret, Secret, unlimited } from "secretally";
const failure = () => Promise.reject(new Error("refused"));
class Request extends Promise {
  #response;
  constructor(response) { super((resolve) => resolve()); this.#response = response; }
  then(...handlers) { return this.#response.then(...handlers); }
  catch(handler) { return this.#response.catch(handler); }
  withResponse() { return this.#response; }
}
const scopes = {
  execFile: () => promisify(execFile)(process.execPath, ["--no-such-option"]),
  plain: failure,
  subclass: () => class extends Promise {}.reject(new Error("refused")),
  lazy: () => new Request(failure()),
  foreign: () => runInNewContext('Promise.reject(new Error("refused"))'),
  thenable: () => ({ then: (_, reject) => reject(new Error("refused")) }),
};
const secret = RTSecret.new("k", unlimited);
const ignore = () => {};
const uses = {
  dropped: ignore,
  printed: (result) => console.error(result, result.child?.pid),
  "half handled": (result) => result.then(ignore),
  awaited: async (result) => { try { await result; } catch {} },
  caught: (result) => result.catch(ignore),
  combined: (result) => Promise.allSettled([result]),
  "by a method": (result) => (result.withResponse?.() ?? result).then(ignore, ignore),
};
if (process.argv[2]) Secret.new("k", 1).exposeSecret(scopes[process.argv[2]]);
else {
  let count;
  process.on("unhandledRejection", () => count++);
  const counts = {};
  for (const [name, scope] of Object.entries(scopes)) {
    for (const [how, use] of Object.entries(uses)) {
      count = 0;
      use(secret.exposeSecret(scope));
      await new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
      (counts[name] ??= {})[how] = count;
    }
  }
  console.log(JSON.stringify(counts));
}`,
  });

  test("that nobody waits for ends the process", async () => {
    expect(await project.node("main.js", "execFile")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Command failed"),
    });
  });

  test("is reported once if it is unhandled, and never if it is handled", async () => {
    const counts = JSON.parse((await project.node("main.js")).stdout) as object;
    const expected = {
      dropped: 1,
      printed: 1,
      "half handled": 1,
      awaited: 0,
      caught: 0,
      combined: 0,
      "by a method": 0,
    };
    const kinds = ["execFile", "plain", "subclass", "lazy", "foreign", "thenable"];
    expect(counts).toEqual(Object.fromEntries(kinds.map((kind) => [kind, expected])));
  });
});

test("a function with a then method is waited for too", async () => {
  const { secret } = once();
  const result = secret.exposeSecret((value) =>
    Object.assign(() => 0, { then: (resolve: (first: number) => void) => resolve(value[0]) }),
  );
  expect(await result).toBe(1);
});

describe("a [zeroize] method that throws", () => {
  const own = new Error("the scope's own");
  const brittle = () => ({ bytes: Uint8Array.of(1), [zeroize]: vi.fn(() => expect.fail("MARKER")) });
  const raise = () => {
    throw own;
  };

  test.each([
    ["an RTSecret's last scope", (value: object) => RTSecret.new(value, 1).exposeSecret(raise)],
    ["a Secret with exposures left", (value: object) => Secret.new(value, 3).exposeSecret(raise)],
    ["an async scope", (value: object) => RTSecret.new(value, 1).exposeSecret(async () => raise())],
    ["derive", (value: object) => RTSecret.new(value, 1).derive(raise, 1)],
    [
      "a generator",
      (value: object) => [
        ...RTSecret.new(value, 1).exposeSecret(function* () {
          yield raise();
        }),
      ],
    ],
  ])("does not replace the error of %s", async (_, use) => {
    const value = brittle();
    await expect((async () => use(value))()).rejects.toBe(own);
    expect([value[zeroize].mock.calls.length, value.bytes[0]]).toEqual([1, 0]);
  });

  test.each([
    ["returns", () => 0],
    ["resolves", async () => 0],
    ["resolves a promise with members", () => Object.assign(Promise.resolve(), { child: 1 })],
  ])("is reported when the scope %s", async (_, scope: () => unknown) => {
    await expect((async () => RTSecret.new(brittle(), 1).exposeSecret(scope))()).rejects.toThrow("[zeroize]");
  });
});
