import assert from "node:assert";
import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import querystring from "node:querystring";
import { inspect } from "node:util";
import { deserialize, serialize } from "node:v8";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { guardOf, MARK, PLAIN, stars } from "./support.js";

const json = (text: string) => JSON.stringify(text).slice(1, -1);
const inspected = (text: string) => inspect(text, { breakLength: Infinity }).slice(1, -1);
const inUrl = (part: "password" | "search" | "hash" | "pathname") => (text: string) =>
  Object.assign(new URL("https://host/"), { [part]: `-${text}-` })[part].replace(/^[/?#]?-|-$/g, "");

const SPELLINGS: Record<string, (text: string) => string> = {
  raw: (text) => text,
  JSON: json,
  "JSON twice": (text) => json(json(text)),
  inspect: inspected,
  "inspect among all quotes": (text) => inspected(`"'\`${text}`).slice(4),
  "inspect of JSON": (text) => inspected(json(text)),
  encodeURIComponent,
  encodeURI,
  querystring: querystring.escape,
  URLSearchParams: (text) => new URLSearchParams({ k: text }).toString().slice(2),
  "URL's password": inUrl("password"),
  "URL's query": inUrl("search"),
  "URL's fragment": inUrl("hash"),
  "JSON of URL's query": (text) => json(inUrl("search")(text)),
  base64: (text) => Buffer.from(text).toString("base64"),
  base64url: (text) => Buffer.from(text).toString("base64url"),
  hex: (text) => Buffer.from(text).toString("hex"),
  HEX: (text) => Buffer.from(text).toString("hex").toUpperCase(),
};

describe.each([
  ["string", MARK],
  ["bytes", Buffer.from(MARK)],
])("a value that is %s", (_, value) => {
  const { redact } = guardOf(value);
  test.each(Object.entries({ ...SPELLINGS, "URL's path": inUrl("pathname") }))("is masked as %s", (_, spell) => {
    expect(redact(`é <${spell(MARK)}> 😀`)).toBe(`é <${stars(spell(MARK))}> 😀`);
  });
});

test("random values are masked in every spelling", () => {
  const unit = fc.oneof(fc.string({ unit: "binary-ascii", maxLength: 1 }), fc.string({ unit: "binary", maxLength: 1 }));
  // Lines are tested below. A URL drops tabs, and what is left of a value may be too short.
  const values = fc.string({ unit: unit.filter((text) => /^[^\t\r\n]$/u.test(text)), minLength: 8, maxLength: 40 });
  const isMasked = (value: string) => {
    const { redact } = guardOf(value);
    for (const spell of Object.values(SPELLINGS)) expect(redact(spell(value))).toBe(stars(spell(value)));
  };
  fc.assert(fc.property(values, isMasked), { seed: 1, numRuns: 150 });
});

test.each(["base64", "base64url"] as const)("%s keeps no bit of the value, at any alignment", (encoding) => {
  for (const value of ["????>>>~", "????>>>~~", "????>>>~~ÿ"]) {
    const { redact } = guardOf(value);
    for (const before of ["", "u:", "us:", "use:"]) {
      for (const after of ["", "!", "!!", "!!!!!!"]) {
        const shown = redact(Buffer.from(before + value + after).toString(encoding));
        const [from, to] = [before, before + value].map((text) => (Buffer.byteLength(text) * 8) / 6);
        expect(shown.slice(Math.floor(from), Math.ceil(to))).toMatch(/^\*+$/);
        expect(shown.slice(0, Math.floor(from))).not.toContain("*");
      }
    }
  }
});

describe("bytes", () => {
  const key = Uint8Array.from({ length: 120 }, (_, index) => (index * 73 + 5) % 256);
  const lengths = [8, 9, 32, 120];
  const digitsIn = (text: string) => text.replace(/\(\d+\)|\d+ more|\p{Cc}\[\d+m|byteLength\]?: \S+|"0"|Uint8/gu, "");

  test.each<[string, (bytes: Uint8Array) => string]>([
    ["a Buffer", (bytes) => inspect(Buffer.from(bytes))],
    ["a Uint8Array", (bytes) => inspect(bytes)],
    ["one in colour", (bytes) => inspect(bytes, { colors: true })],
    ["a nested one", (bytes) => inspect({ a: { b: bytes } })],
    ["one a line", (bytes) => inspect(bytes, { compact: false })],
    ["an ArrayBuffer", (bytes) => inspect(bytes.buffer)],
    ["a printed one in JSON", (bytes) => JSON.stringify(inspect(bytes))],
    ["String", String],
  ])("are masked as util.inspect prints %s", (_, print) => {
    for (const length of lengths) {
      const text = print(key.slice(0, length));
      const shown = guardOf(key.slice(0, length)).redact(text);
      expect([digitsIn(shown).match(/\d/), shown.length]).toEqual([null, text.length]);
    }
  });

  test.each<[string, (bytes: Uint8Array) => unknown]>([
    ["a Buffer", (bytes) => ({ key: Buffer.from(bytes) })],
    ["a Uint8Array", (bytes) => ({ key: bytes })],
    ["an array", (bytes) => ({ key: [...bytes] })],
    ["JSON of a Buffer", (bytes) => ({ body: JSON.stringify(Buffer.from(bytes)) })],
    ["JSON of a Uint8Array", (bytes) => ({ body: JSON.stringify(bytes) })],
  ])("are masked in the JSON of %s, which stays valid", (_, wrap) => {
    for (const length of lengths) {
      for (const indent of [0, 2]) {
        const text = JSON.stringify(wrap(key.slice(0, length)), null, indent);
        const shown = guardOf(key.slice(0, length), key.slice(0, 8)).redact(text);
        expect([shown.replace(/"0\\?"/, "").match(/\d/), shown.length]).toEqual([null, text.length]);
        expect(JSON.parse(shown)).toBeTypeOf("object");
      }
    }
  });

  test("are found wherever their list starts, and other numbers are left", () => {
    const { redact } = guardOf(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8));
    for (let width = 0; width < 30; width++) {
      const around = (list: string) => `${"x".repeat(30 - width)}${list}${"x".repeat(width)}`;
      expect(redact(around("1,2,3,4,5,6,7,8"))).toBe(around("*".repeat(15)));
    }
    expect(redact("(9,1,2,3,4,5,6,7,8,9)")).toBe("(9,***************,9)");
    for (const other of ["1,2,3,4,5,6,7,9", "1,2,3,4,5,6,7,80", "1,2,3,4 5,6,7,8,9", "1,2,3,4,256,5,6,7,8"]) {
      expect(redact(other)).toBe(other);
    }
  });
});

test("each line of a PEM key counts, apart from its armour", () => {
  const pem = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" });
  const { redact } = guardOf(pem);
  for (const text of [inspect({ pem }), JSON.stringify(pem), String(pem).replaceAll("\n", "\r\n  > ")]) {
    expect(redact(text).replace(/-----\w+ PRIVATE KEY-----/g, "")).not.toMatch(/\w{4}/);
  }
});

test("each string and byte leaf of an object counts, but not short ones, keys or numbers", () => {
  const { redact } = guardOf({
    username: "admin",
    expires: 1700000000000,
    nested: [{ token: "first-token" }, new Map([["key", Buffer.from("second-token")]]), new Set(["third-token"])],
  });
  expect(redact("username admin 1700000000000 first-token second-token third-token")).toBe(
    "username admin 1700000000000 *********** ************ ***********",
  );
});

test.each([
  "postgres://app:p%40ss%2Fword@db:5432/main",
  "mongodb://app:p%40ss%2Fword@one:1,two:2/main?w=a@b",
  "redis://:p@ss/word@cache",
  "jdbc:mysql://db/main?user=app&password=p%40ss%2Fword",
  new URL("amqp://app:p%40ss%2Fword@queue"),
])("the password in %s counts", (url) => {
  const { redact } = guardOf(url);
  expect(redact("app p@ss/word p%40ss%2Fword main")).toBe("app ********* ************* main");
  expect(redact(String(url))).toBe(stars(String(url)));
});

test("a secret that is a number counts", () => {
  expect(guardOf(4111111111111111n, 12345678).redact("4111111111111111 12345678")).toBe("**************** ********");
});

test("a value that a printer cuts short is masked, and a mere beginning is not", () => {
  const { redact } = guardOf(PLAIN);
  expect(redact(inspect(PLAIN, { maxStringLength: 15 }))).toBe("'***************'... 9 more characters");
  expect(redact(inspect(PLAIN, { maxStringLength: 15, colors: true }))).not.toContain("sk_live");
  expect(() => JSON.parse(PLAIN)).toThrow(expect.toSatisfy((error) => !redact(error.message).includes("sk_live")));
  for (const text of [`${PLAIN.slice(0, -1)}!`, `${PLAIN.slice(0, 12)}...`, PLAIN.slice(0, -1)]) {
    expect(redact(text)).toBe(text);
  }
});

test.each<[string, (value: never) => unknown]>([
  ["an argument of the wrong type", (value) => setTimeout(value)],
  ["one that stands after other text", (value) => setTimeout(`Bearer ${value}` as never)],
  ["an argument with a wrong value", (value) => readFileSync(`${"x".repeat(100)}${value}\0`)],
  ["a long side of an assertion", (value) => assert.equal("x".repeat(480) + value, "")],
  ["what differs from it by a slip", (value) => assert.strictEqual(value, `${String(value).slice(0, -1)}!`)],
])("a value is masked where Node's error shows a part of it: %s", (_, fail) => {
  // A dot stands where one of the cuts is.
  for (const value of [`${PLAIN}Hq3Jd7Km1Pc5Ys0Ae`, `${PLAIN}H.q3Jd7Km1Pc5Ys0Ae`]) {
    const { redact } = guardOf(value);
    const isMasked = (error: Error) =>
      [error.message, JSON.stringify(error.message), inspect(error)].every(
        (text) => text.includes(PLAIN.slice(8, 16)) && !redact(text).includes(PLAIN.slice(8, 16)),
      );
    expect(() => fail(value as never)).toThrow(expect.toSatisfy(isMasked));
  }
});

test.each([PLAIN, "pässwörd-4fQ9", "ключ-4fQ9zXw2"])("%s is masked in what v8.serialize writes", (value) => {
  const { redact } = guardOf(value);
  for (const before of ["a ", "✖ "]) {
    for (const spelling of [value, SPELLINGS.base64(value), encodeURIComponent(value)]) {
      const shown = deserialize(Buffer.from(redact(serialize({ text: `${before}${spelling} z` }))));
      expect(shown.text).toMatch(new RegExp(`^${before}[*⨪]{${spelling.length}} z$`));
    }
  }
});

test("values that overlap, or hold one another, are all masked", () => {
  const { redact } = guardOf("abcdefgh", "abcdefghijkl", "ijklmnopq", "aaaaaaaa");
  expect(redact("abcdefghijk abcdefghijklmnopqr aaaaaaaaaaa")).toBe("********ijk *****************r ***********");
});

test("bytes are copied only where something is masked, and keep their class", () => {
  const { redact } = guardOf(PLAIN);
  const [clean, holding] = [Buffer.from("nothing to see here"), Buffer.from(`\xff${PLAIN}`, "latin1")];
  expect(redact(clean)).toBe(clean);
  expect(redact(holding)).toStrictEqual(Buffer.from(`\xff${stars(PLAIN)}`, "latin1"));
  expect(holding.includes(PLAIN)).toBe(true);
});

test("a text larger than the usual buffer is masked to its end", () => {
  const filler = "é.".repeat(200_000);
  expect(guardOf(PLAIN).redact(filler + PLAIN) === filler + stars(PLAIN)).toBe(true);
});
