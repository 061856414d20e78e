import assert from "node:assert";
import { Console } from "node:console";
import { PassThrough } from "node:stream";
import { format, inspect } from "node:util";
import { serialize } from "node:v8";
import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { debugSecret, RTSecret, Secret } from "../../src/index.js";

const MARKER = "marker-7f3a9c";
const everything = (value: unknown) =>
  inspect(value, { showHidden: true, customInspect: false, getters: true, depth: Infinity });

function written(write: (stream: PassThrough) => void) {
  const stream = new PassThrough();
  write(stream);
  return String(stream.read());
}

function thrown(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return everything(error);
  }
  return expect.fail("nothing was thrown");
}

describe.each([
  ["Secret", () => Secret.new(MARKER, 1)],
  ["RTSecret", () => RTSecret.new({ nested: MARKER }, 1)],
])("%s", (name, make) => {
  const channels: Record<string, (secret: object) => string> = {
    String: (secret) => String(secret),
    template: (secret) => `${secret}`,
    "JSON.stringify": (secret) => JSON.stringify({ secret }),
    format: (secret) => format("%s %o %O %j", secret, secret, secret, secret),
    "inspect without hooks": everything,
    "console.dir": (secret) => written((stream) => new Console(stream).dir(secret, { showHidden: true })),
    structuredClone: (secret) => everything(structuredClone(secret)),
    "v8.serialize": (secret) => serialize(secret).toString("latin1"),
    spread: (secret) => everything({ ...secret }),
    "Reflect.ownKeys": (secret) => everything(Reflect.ownKeys(secret).map((key) => Reflect.get(secret, key))),
    "an assert diff": (secret) => thrown(() => assert.deepStrictEqual(secret, make())),
    "a vitest diff": (secret) => thrown(() => expect(secret).toEqual(make())),
    pino: (secret) => written((stream) => pino(stream).info({ secret }, "%s", secret)),
  };

  test.each(Object.keys(channels))("shows only its mask through %s", (channel) => {
    const text = channels[channel](make());
    expect(text).toContain(`${name}<[REDACTED]>`);
    expect(text).not.toContain(MARKER);
  });

  test("is not even loosely equal to another", () => {
    assert.notDeepEqual(make(), make());
  });
});

test("our errors hold no value", () => {
  const [spent, disposed, moved] = [RTSecret.new(MARKER, 0), RTSecret.new(MARKER, 1), Secret.new(MARKER, 2)];
  disposed[Symbol.dispose]();
  moved.exposeSecret(() => 0);
  const actions = [spent, disposed, moved].map((secret) => () => (secret as RTSecret<string, 1>).exposeSecret(() => 0));
  for (const action of [...actions, () => Secret.new(3, MARKER as never)]) expect(thrown(action)).not.toContain(MARKER);
});

test("a DebugSecret gives the text, unless it throws", () => {
  expect(String(Secret.new({ [debugSecret]: () => "card ending 42" }, 1))).toBe("Secret<card ending 42>");
  expect(String(Secret.new({ [debugSecret]: () => expect.fail(MARKER) }, 1))).toBe("Secret<[REDACTED]>");
});
