import { createHmac, randomBytes } from "node:crypto";
import { RTSecret } from "secretally";
import { sized, slice, type Bytes } from "secretally/fixed";

export function newKey<N extends number>(length: N): RTSecret<Bytes<N>, 10> {
  return RTSecret.new(sized(randomBytes(length), length), 10);
}

/** A short proof that the text was not changed. Only a key of 32 bytes fits. */
export function tag(text: string, key: RTSecret<Bytes<32>>): Bytes<16> {
  const digest = key.exposeSecret((bytes) => createHmac("sha256", bytes).update(text).digest());
  return slice(sized(digest, 32), 0, 16);
}
