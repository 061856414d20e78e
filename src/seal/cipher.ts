// AES-256-GCM as a compact JWE holds it, on Web Crypto. A JOSE package would have to be loaded with import(), which
// Jest does not allow, and would read the key only after that.

import type { Bytes } from "../runtime/bytes.js";
import { UnsealError } from "../runtime/errors.js";
import { fromBase64url, toBase64url } from "./base64url.js";
import { copyOfKey, faultOfKey, type SealingKey, type Usage } from "./key.js";

type Subtle = typeof crypto.subtle;
type ImportedKey = Parameters<Subtle["encrypt"]>[1];

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function subtle(): Subtle {
  const found = (globalThis as { crypto?: { subtle?: Subtle } }).crypto?.subtle;
  if (!found) throw new TypeError("Sealing needs Web Crypto, and this host has no crypto.subtle.");
  return found;
}

/** Copies the bytes before its first `await`: by then the caller, or the end of a scope, may have wiped them. */
async function importKey(key: SealingKey, usage: Usage): Promise<ImportedKey> {
  const copy = copyOfKey(key);
  if (!copy) return key as ImportedKey;
  try {
    return await subtle().importKey("raw", copy, "AES-GCM", false, [usage]);
  } finally {
    copy.fill(0);
  }
}

/** `header` is in base64url. The caller leaves `plaintext` alone until the promise settles. */
export async function encrypt(plaintext: Bytes, header: string, key: SealingKey): Promise<string> {
  const imported = await importKey(key, "encrypt");
  const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
  const additionalData = new TextEncoder().encode(header);
  const output = new Uint8Array(await subtle().encrypt({ name: "AES-GCM", iv, additionalData }, imported, plaintext));
  const parts = [iv, output.subarray(0, -TAG_BYTES), output.subarray(-TAG_BYTES)];
  return [header, "", ...parts.map(toBase64url)].join(".");
}

/** The token's shape must have been checked. */
export async function decrypt(token: string, key: SealingKey): Promise<Bytes> {
  const fault = faultOfKey(key, "decrypt");
  if (fault) throw new UnsealError("decryption-failed", fault);
  const webCrypto = subtle();
  const [header = "", , nonce = "", ciphertext = "", tag = ""] = token.split(".");
  const algorithm = { name: "AES-GCM", iv: fromBase64url(nonce), additionalData: new TextEncoder().encode(header) };
  try {
    const imported = await importKey(key, "decrypt");
    return new Uint8Array(await webCrypto.decrypt(algorithm, imported, fromBase64url(ciphertext, tag)));
  } catch {
    throw new UnsealError(
      "decryption-failed",
      "The token cannot be decrypted: the key is wrong, or the token was changed.",
    );
  }
}
