// Only for what is public, or a string already: the strings made here cannot be wiped.

import type { Bytes } from "../runtime/bytes.js";

/** Few enough to pass as arguments. */
const CHUNK_BYTES = 8192;

export function toBase64url(bytes: Uint8Array): string {
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK_BYTES));
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The bytes of each part, one after another. */
export function fromBase64url(...parts: string[]): Bytes {
  const binary = parts.map((part) => atob(part.replaceAll("-", "+").replaceAll("_", "/"))).join("");
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
