/*! secretally */

import type { Bytes } from "../runtime/bytes.js";
import { decodeText } from "./decode-text.js";
import { readBytes } from "./read-bytes.js";

function readText(path: string | URL, subject: string): string {
  const bytes = readBytes(path, subject);
  try {
    return decodeText(bytes, subject);
  } finally {
    bytes.fill(0);
  }
}

/**
 * A maker for `newWith` that reads the variable `name`, or the file that `name_FILE` names. Both set, neither set, or
 * an empty value is an error.
 */
export function fromEnv(name: string): () => string {
  return () => {
    const fileName = `${name}_FILE`;
    const [value, path] = [name, fileName].map((key) =>
      Object.hasOwn(process.env, key) ? process.env[key] : undefined,
    );
    if (value !== undefined && path !== undefined)
      throw new Error(`Both ${name} and ${fileName} are set. Set only one.`);
    if (value === undefined && path === undefined) throw new Error(`Neither ${name} nor ${fileName} is set.`);
    if (value) return value;
    if (!path) throw new Error(`${value === undefined ? fileName : name} is empty.`);
    // The path is not quoted: by a common slip, the variable may hold the secret itself.
    return readText(path, `The file that ${fileName} names`);
  };
}

/** A maker for `newWith` that reads a text file, without its byte-order mark and one final line break. */
export function fromFile(path: string | URL, as?: "string"): () => string;
/** A maker for `newWith` that reads a file's exact bytes, into a buffer of their own. */
export function fromFile(path: string | URL, as: "bytes"): () => Bytes;
export function fromFile(path: string | URL, as: string = "string"): () => string | Uint8Array {
  if (as !== "string" && as !== "bytes")
    throw new TypeError(`The second argument of fromFile must be "string" or "bytes".`);
  const subject = `The file ${String(path)}`;
  return () => (as === "bytes" ? readBytes(path, subject) : readText(path, subject));
}
