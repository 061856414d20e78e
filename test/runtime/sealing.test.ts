import { createSecretKey, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { CompactEncrypt, compactDecrypt } from "jose";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import {
  ExposureLimitError,
  RTSecret,
  Secret,
  SecretMovedError,
  unlimited,
  UnsealError,
  zeroize,
} from "../../src/index.js";
import { seal, unseal, unsealRuntime } from "../../src/seal/index.js";
import { Random } from "../support/random.js";

const KEY = new Uint8Array(32).fill(7);
const MARKER = "marker-0b5e55";
const HEADER = { alg: "dir", enc: "A256GCM", v: 1, cty: "text/plain", mec: 2 };
const reveal = <T>(secret: RTSecret<T, number>) => secret.exposeSecret((value) => structuredClone(value));

function forge(header: object, plaintext: string | Uint8Array = MARKER) {
  return new CompactEncrypt(Buffer.from(plaintext)).setProtectedHeader({ ...HEADER, ...header }).encrypt(KEY);
}

async function reasonOf(attempt: Promise<unknown>) {
  const error: unknown = await attempt.catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(UnsealError);
  expect(inspect(error, { showHidden: true, depth: Infinity })).not.toContain(MARKER);
  return (error as UnsealError).reason;
}

describe("the round trip", () => {
  test.each([
    ["", "string"],
    ["\uFEFFpässword 🔑\n", "string"],
    [Uint8Array.of(0, 255), "bytes"],
    [{ user: "a", tags: [1.5, null, "\ud800"] }, z.object({ user: z.string(), tags: z.array(z.unknown()) })],
    ["123", z.string().refine(() => Promise.resolve(true))],
    [42, z.number()],
  ] as const)("keeps %j", async (value, as) => {
    const token = await seal(Secret.new(structuredClone(value), 1), KEY);
    expect(reveal(await unsealRuntime(token, KEY, as, 1))).toEqual(value);
  });

  test("gives exactly the exposures that were left, in a token that plain jose reads", async () => {
    const [key] = Secret.new(MARKER, 3).exposeSecret(() => 0);
    const token = await seal(key, KEY);
    const { protectedHeader, plaintext } = await compactDecrypt(token, KEY);
    expect([protectedHeader, Buffer.from(plaintext).toString()]).toEqual([HEADER, MARKER]);
    expect(() => key.exposeSecret(() => 0)).toThrow(SecretMovedError);
    expect(await reasonOf(unseal(token, KEY, "string", 3))).toBe("limit-mismatch");
    const back = await unseal(token, KEY, "string", 2);
    expect([back.limit, back.exposureCount]).toEqual([2, 0]);
  });

  test("works with a CryptoKey and an unlimited secret", async () => {
    const key = await crypto.subtle.importKey("raw", KEY, "AES-GCM", false, ["encrypt", "decrypt"]);
    const token = await seal(RTSecret.new(MARKER, unlimited), key);
    expect(reveal(await unsealRuntime(token, key, "string", unlimited))).toBe(MARKER);
    expect(await reasonOf(unseal(token, key, "string", 1))).toBe("limit-mismatch");
  });

  const jwk = createSecretKey(KEY).export({ format: "jwk" });

  test.each<[string, unknown]>([
    ["a KeyObject", createSecretKey(KEY)],
    ["a JWK", jwk],
    ["a padded JWK", { ...jwk, k: `${jwk.k}=` }],
    ["a JWK with alg, use and key_ops", { ...jwk, alg: "A256GCM", use: "enc", key_ops: ["encrypt", "decrypt"] }],
  ])("takes %s for the bytes that it holds", async (_, key) => {
    const token = await seal(RTSecret.new(MARKER, 1), key as never);
    for (const opener of [KEY, key as never])
      expect(reveal(await unsealRuntime(token, opener, "string", 1))).toBe(MARKER);
  });

  test.each<[string, unknown]>([
    ["The KeyObject must be a secret key of 32 bytes", createSecretKey(KEY.subarray(16))],
    ["The KeyObject must be a secret key", generateKeyPairSync("ed25519").privateKey],
    ["The JWK must be an oct key of 32 bytes", createSecretKey(KEY.subarray(16)).export({ format: "jwk" })],
    ["The JWK must be an oct key", { ...jwk, kty: "RSA" }],
    ["alg, use and key_ops", { ...jwk, alg: "HS256" }],
    ["alg, use and key_ops", { ...jwk, use: "sig" }],
    ["alg, use and key_ops", { ...jwk, key_ops: ["sign"] }],
  ])("refuses an unfit key: %s", async (message, key) => {
    const secret = RTSecret.new(MARKER, 1);
    await expect(seal(secret, key as never)).rejects.toThrow(message);
    await expect(unseal(await seal(secret, KEY), key as never, "string", 1)).rejects.toThrow(message);
  });

  test("wipes the sealed bytes, and the unsealed ones behind a schema's output", async () => {
    const bytes = Uint8Array.of(1, 2);
    let seen = new Uint8Array();
    const firstByte = z.instanceof(Uint8Array).transform((all) => (seen = all).subarray(0, 1));
    const back = await unsealRuntime(await seal(Secret.new(bytes, 1), KEY), KEY, firstByte, 1);
    expect([back.exposeSecret((first) => [...first]), [...bytes], [...seen]]).toEqual([[1], [0, 0], [0, 0]]);
  });

  const stored = JSON.parse(readFileSync("test/fixtures/tokens/v1.json", "utf8")) as {
    key: string;
    tokens: { as: string; limit: number | string; value: unknown; token: string }[];
  };
  test.each(stored.tokens)("opens the stored version 1 token of $as", async ({ as, limit, value, token }) => {
    const expected = as === "string" || as === "bytes" ? as : z.json();
    const back = reveal(
      await unsealRuntime(
        token,
        Buffer.from(stored.key, "hex"),
        expected,
        typeof limit === "number" ? limit : unlimited,
      ),
    );
    expect(back instanceof Uint8Array ? [...back] : back).toEqual(value);
  });
});

describe("the key is read at once", () => {
  const ZEROS = new Uint8Array(32);

  test.each([
    ["is wiped", (use: (key: Uint8Array) => Promise<string>, key: Uint8Array) => [use(key), key.fill(0)][0]],
    [
      "comes from a scope that ends",
      (use: (key: Uint8Array) => Promise<string>, key: Uint8Array) =>
        RTSecret.new(key, 1).exposeSecret((bytes) => [use(bytes)])[0],
    ],
  ])("so it may be one that %s right after the call", async (_, lend) => {
    const token = (await lend((key) => seal(Secret.new(MARKER, 1), key), KEY.slice())) as string;
    expect(await reasonOf(unseal(token, ZEROS, "string", 1))).toBe("decryption-failed");
    const openers = [
      async (key: Uint8Array) => (await unseal(token, key, "string", 1)).handOver(),
      async (key: Uint8Array) => (await unsealRuntime(token, key, "string", 1)).handOver(),
    ];
    for (const open of openers) expect(await lend(open, KEY.slice())).toBe(MARKER);
  });

  test("and so is the value, while a view as the key is left as it was", async () => {
    const [value, buffer] = [{ list: [1] }, new Uint8Array(40).fill(7)];
    const pending = seal(Secret.new(value, 1), buffer.subarray(4, 36));
    value.list.pop();
    expect(reveal(await unsealRuntime(await pending, KEY, z.json(), 1))).toEqual({ list: [1] });
    expect(buffer.every((byte) => byte === 7)).toBe(true);
  });

  test("and a token that an all-zero key sealed still opens", async () => {
    const token = await new CompactEncrypt(Buffer.from(MARKER)).setProtectedHeader(HEADER).encrypt(ZEROS);
    expect(reveal(await unsealRuntime(token, ZEROS, "string", 2))).toBe(MARKER);
  });
});

describe("seal", () => {
  test("agrees with jose in both directions, at every length of padding and past a chunk", async () => {
    for (const length of [0, 1, 2, 3, 4, 8191, 8192, 8193, 100_000]) {
      const bytes = Uint8Array.from({ length }, (_, index) => index * 7);
      const { plaintext } = await compactDecrypt(await seal(Secret.new(bytes.slice(), 1), KEY), KEY);
      const back = await unseal(await forge({ cty: "application/octet-stream" }, bytes), KEY, "bytes", 2);
      expect([Buffer.compare(plaintext, bytes), Buffer.compare(back.handOver(), bytes)]).toEqual([0, 0]);
    }
  });

  test("never repeats a nonce", async () => {
    const tokens = await Promise.all(Array.from({ length: 50 }, () => seal(Secret.new("a", 1), KEY)));
    expect(new Set(tokens.map((token) => token.split(".")[2])).size).toBe(50);
  });

  test.each([
    ["AES-GCM", 16],
    ["AES-CBC", 32],
  ])("refuses a CryptoKey for %s with %i bytes", async (name, length) => {
    const key = await crypto.subtle.importKey("raw", KEY.slice(0, length), name, false, ["encrypt"]);
    await expect(seal(Secret.new("a", 1), key)).rejects.toThrow("must be a 256-bit AES-GCM key");
  });

  test("gives the token even if wiping fails", async () => {
    const bytes = Object.assign(Uint8Array.of(1), { [zeroize]: () => expect.fail(MARKER) });
    expect([...reveal(await unsealRuntime(await seal(Secret.new(bytes, 1), KEY), KEY, "bytes", 1))]).toEqual([1]);
  });

  test("yields one token when it is called twice at once", async () => {
    const secret = RTSecret.new(MARKER, 2);
    const results = await Promise.allSettled([seal(secret, KEY), seal(secret, KEY)]);
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
  });

  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  const lossy = {
    undefined: undefined,
    "an undefined property": { a: undefined },
    "a Date": { a: new Date() },
    "a Map": new Map(),
    NaN: [NaN],
    "-0": -0,
    "a bigint": 1n,
    "bytes in an object": { a: Uint8Array.of(1) },
    "a Uint16Array": new Uint16Array(1),
    holes: new Array(2),
    "a symbol key": { [Symbol()]: 1 },
    toJSON: { toJSON: () => 1 },
    "a cycle": cyclic,
    "a lone surrogate": "\ud800",
  };
  // By name, as vitest overflows its stack on a cyclic value in a test's arguments.
  test.each(Object.keys(lossy) as (keyof typeof lossy)[])(
    "refuses %s, which would not come back whole",
    async (name) => {
      const value = lossy[name];
      const secret = RTSecret.new(value, 1);
      await expect(seal(secret, KEY)).rejects.toThrow(/^Cannot seal/);
      expect(secret.exposeSecret((kept) => kept)).toBe(value);
    },
  );

  test("leaves the secret usable when the key or the size is wrong", async () => {
    const secret = Secret.new(new Uint8Array(3.1 * 2 ** 20).fill(1), 1);
    await expect(seal(secret, new Uint8Array(16))).rejects.toThrow("32 bytes long, not 16");
    await expect(
      seal(secret, await crypto.subtle.importKey("raw", KEY, "AES-GCM", false, ["decrypt"])),
    ).rejects.toThrow(TypeError);
    await expect(seal(secret, KEY)).rejects.toThrow("larger than 4 MiB");
    const [spent, first] = secret.exposeSecret((bytes) => bytes[0]);
    expect(first).toBe(1);
    await expect(seal(spent, KEY)).rejects.toThrow(ExposureLimitError);
  });
});

describe("unseal", () => {
  const withHeader = async (header: object) =>
    (await forge({})).replace(/^[^.]*/, Buffer.from(JSON.stringify({ ...HEADER, ...header })).toString("base64url"));

  test.each([
    ["another algorithm", () => forge({ enc: "A128CBC-HS256" }), "malformed"],
    ["a claim of another algorithm", () => withHeader({ alg: "none" }), "malformed"],
    ["compression", () => withHeader({ zip: "DEF" }), "malformed"],
    ["an unknown version", () => forge({ v: 2 }), "malformed"],
    ["an unknown content type", () => forge({ cty: "text/html" }), "malformed"],
    ["a negative mec", () => forge({ mec: -1 }), "malformed"],
    ["the printed mask", () => String(Secret.new(MARKER, 2)), "malformed"],
    ["the value itself", () => MARKER, "malformed"],
    ["no string", () => undefined as never, "malformed"],
    ["more than 4 MiB", () => forge({}, "x".repeat(3.1 * 2 ** 20)), "malformed"],
    ["an edited mec", () => withHeader({ mec: 9 }), "limit-mismatch"],
    ["an edited content type", () => withHeader({ cty: "application/json" }), "decryption-failed"],
    ["bytes where a string is expected", () => forge({ cty: "application/octet-stream" }), "invalid-value"],
    ["broken UTF-8", () => forge({}, Buffer.from(`${MARKER}\xff`, "latin1")), "invalid-value"],
    ["broken JSON", () => forge({ cty: "application/json" }, `{${MARKER}`), "invalid-value"],
  ])("refuses %s", async (_, make, reason) => {
    expect(await reasonOf(unseal(await make(), KEY, "string", 2))).toBe(reason);
  });

  test("refuses a wrong key, and an edited mec that the caller goes along with", async () => {
    for (const key of [new Uint8Array(32), new Uint8Array(5)])
      expect(await reasonOf(unseal(await forge({}), key, "string", 2))).toBe("decryption-failed");
    expect(await reasonOf(unseal(await withHeader({ mec: 9 }), KEY, "string", 9))).toBe("decryption-failed");
  });

  test("quotes nothing from a failing or throwing schema", async () => {
    const schemas = [z.number({ error: MARKER }), z.string().transform((text) => expect.fail(text))];
    for (const schema of schemas) expect(await reasonOf(unseal(await forge({}), KEY, schema, 2))).toBe("invalid-value");
  });

  test("refuses every truncation and random mutation", async () => {
    const [token, random] = [await forge({}), new Random(1)];
    for (let length = 0; length < token.length; length++)
      expect(await reasonOf(unseal(token.slice(0, length), KEY, "string", 2))).toBe("malformed");
    for (let round = 0; round < 2000; round++) {
      const at = random.below(token.length);
      const mutant = token.slice(0, at) + random.pick(["", ..."ABQRgw09-_.= "]) + token.slice(at + random.below(2));
      if (mutant !== token) expect(await reasonOf(unseal(mutant, KEY, "string", 2))).not.toBe("invalid-value");
    }
  });
});
