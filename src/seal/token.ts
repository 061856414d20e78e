// The sealed form: a compact JWE. docs/sealing.md describes it.

import { UnsealError } from "../runtime/errors.js";
import { CONTENT_TYPES, type ContentType } from "./plaintext.js";

/** 32 bytes, or a 256-bit AES-GCM `CryptoKey`. */
export type SealingKey =
  | Uint8Array
  | {
      readonly type: string;
      readonly extractable: boolean;
      readonly algorithm: { readonly name: string };
      readonly usages: readonly string[];
    };

export interface Header {
  readonly cty: ContentType;
  /** The exposures that were left. */
  readonly mec: number | "unlimited";
}

export const MAX_TOKEN_LENGTH = 4 * 1024 * 1024;

const FIXED_HEADER = { alg: "dir", enc: "A256GCM", v: 1 } as const;

/** A header, no encrypted key, a 96-bit nonce, the ciphertext and a 128-bit tag. */
const SHAPE = /^([\w-]+)\.\.[\w-]{16}\.([\w-]*)\.([\w-]{22})$/;

/** Base64 has spare bits in its last character. They must be zero, so that a token has one spelling. */
function isCanonical(part: string): boolean {
  const allowed = [/^/, /(?!)/, /[AQgw]/, /[AEIMQUYcgkosw048]/][part.length % 4];
  return !!allowed?.test(part.slice(-1));
}

function parseHeader(encoded: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")))) as Record<string, unknown>;
  } catch {
    throw new UnsealError("malformed", "The token's header is not JSON.");
  }
}

/** Checks a token's shape and gives its header, which nothing has authenticated yet. */
export function readHeader(token: unknown): Header {
  if (typeof token !== "string") throw new UnsealError("malformed", "The token is not a string.");
  if (token.length > MAX_TOKEN_LENGTH) throw new UnsealError("malformed", "The token is larger than 4 MiB.");
  const parts = SHAPE.exec(token)?.slice(1);
  if (!parts?.every(isCanonical)) {
    const hint = /^(?:RT)?Secret</.test(token)
      ? " It is a secret's printed mask: store what seal() returns."
      : token === token.trim()
        ? ""
        : " It has white space around it.";
    throw new UnsealError("malformed", `The token is not a sealed secret.${hint}`);
  }
  const { alg, enc, v, cty, mec, ...others } = parseHeader(parts[0] ?? "");
  if (alg !== FIXED_HEADER.alg || enc !== FIXED_HEADER.enc || "zip" in others || "crit" in others) {
    throw new UnsealError("malformed", "The token does not use dir and A256GCM alone.");
  }
  if (v !== FIXED_HEADER.v)
    throw new UnsealError("malformed", "The token's format version is unknown to this release.");
  const contentType = CONTENT_TYPES.find((known) => known === cty);
  const isCount = typeof mec === "number" && Number.isSafeInteger(mec) && mec >= 0;
  if (!contentType || !(isCount || mec === "unlimited"))
    throw new UnsealError("malformed", "The token's header lacks a valid cty or mec.");
  return { cty: contentType, mec };
}

/** What is wrong with a key, where that can be told without using it. */
export function faultOfKey(key: SealingKey | undefined): string | undefined {
  if (ArrayBuffer.isView(key))
    return key.byteLength === 32 ? undefined : `The key must be 32 bytes long, not ${key.byteLength}.`;
  return typeof key === "object" && "algorithm" in Object(key)
    ? undefined
    : "The key must be a Uint8Array or a CryptoKey.";
}

// jose is an ES module, which the CommonJS build can only load this way on every Node 20.
export async function encrypt(plaintext: Uint8Array, header: Header, key: SealingKey): Promise<string> {
  const { CompactEncrypt } = await import("jose");
  return new CompactEncrypt(plaintext).setProtectedHeader({ ...FIXED_HEADER, ...header }).encrypt(key);
}

export async function decrypt(token: string, key: SealingKey): Promise<Uint8Array> {
  const { compactDecrypt } = await import("jose");
  try {
    const options = { keyManagementAlgorithms: [FIXED_HEADER.alg], contentEncryptionAlgorithms: [FIXED_HEADER.enc] };
    return (await compactDecrypt(token, key, options)).plaintext;
  } catch {
    throw new UnsealError(
      "decryption-failed",
      faultOfKey(key) ?? "The token cannot be decrypted: the key is wrong, or the token was changed.",
    );
  }
}
