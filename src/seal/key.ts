// The forms that a sealing key can take.

import type { Bytes } from "../runtime/bytes.js";
import { bytesOf, hasTag } from "../runtime/kinds.js";
import { fromBase64url } from "./base64url.js";

/** 32 bytes, or a 256-bit AES-GCM `CryptoKey`. */
export type SealingKey =
  | Uint8Array
  | {
      readonly type: string;
      readonly extractable: boolean;
      readonly algorithm: { readonly name: string };
      readonly usages: readonly string[];
    };

export type Usage = "encrypt" | "decrypt";

/** Node's `KeyObject`, as far as a secret one is read. */
interface KeyObject {
  readonly symmetricKeySize?: number;
  export(): Bytes;
}

type Jwk = Partial<Record<"kty" | "k" | "alg" | "use" | "key_ops", unknown>>;

const KEY_BYTES = 32;
const KEY_IN_BASE64URL = /^[\w-]{43}=?$/;

function isKeyObject(key: unknown): key is KeyObject {
  return hasTag(key, / KeyObject]/);
}

function isJwk(key: unknown): key is Jwk {
  return typeof (key as Jwk | null | undefined)?.kty === "string";
}

function faultOfJwk({ kty, k, alg = "A256GCM", use = "enc", key_ops }: Jwk, usage: Usage): string | undefined {
  if (kty !== "oct" || typeof k !== "string" || !KEY_IN_BASE64URL.test(k))
    return "The JWK must be an oct key of 32 bytes.";
  const isAllowed = key_ops === undefined || (Array.isArray(key_ops) && key_ops.includes(usage));
  return isAllowed && alg === "A256GCM" && use === "enc"
    ? undefined
    : `The JWK's alg, use and key_ops must allow it to ${usage} with A256GCM.`;
}

/** What is wrong with a key, where that can be told without using it. */
export function faultOfKey(key: SealingKey | undefined, usage: Usage): string | undefined {
  if (ArrayBuffer.isView(key))
    return key.byteLength === KEY_BYTES ? undefined : `The key must be 32 bytes long, not ${key.byteLength}.`;
  if (isKeyObject(key))
    return key.symmetricKeySize === KEY_BYTES ? undefined : "The KeyObject must be a secret key of 32 bytes.";
  if (isJwk(key)) return faultOfJwk(key, usage);
  if (!key?.algorithm) return "The key must be a Uint8Array or a CryptoKey.";
  const { name, length } = key.algorithm as { name: string; length?: number };
  if (name !== "AES-GCM" || length !== KEY_BYTES * 8) return "The CryptoKey must be a 256-bit AES-GCM key.";
  return key.usages.includes(usage) ? undefined : `The CryptoKey's usages must include "${usage}".`;
}

/** The bytes of a key without a fault, which the caller wipes. A `CryptoKey` shows none. */
export function copyOfKey(key: SealingKey): Bytes | undefined {
  if (isKeyObject(key)) return key.export();
  return isJwk(key) ? fromBase64url(key.k as string) : bytesOf(key)?.slice();
}
