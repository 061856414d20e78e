import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

const MAX_BYTES = 1024 * 1024;

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EACCES: "may not be read by this user",
  EISDIR: "is a folder",
};

/** Reads until the end or until the buffer is full. A pipe's size is not known in advance. */
function readInto(buffer: Uint8Array, path: string | URL): number {
  const descriptor = openSync(path, constants.O_RDONLY);
  try {
    if (fstatSync(descriptor).size > MAX_BYTES) return Infinity;
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return length;
  } finally {
    closeSync(descriptor);
  }
}

/** A file's bytes, which never pass through Node's shared buffer pool. `subject` names the file in errors. */
export function readBytes(path: string | URL, subject: string): Uint8Array<ArrayBuffer> {
  const scratch = new Uint8Array(MAX_BYTES + 1);
  let outcome: Uint8Array<ArrayBuffer> | string;
  try {
    const length = readInto(scratch, path);
    outcome = length > MAX_BYTES ? "is larger than 1 MiB" : scratch.slice(0, length);
  } catch (error) {
    // Node's own error is not passed on, because it quotes the path.
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    outcome = CAUSES[code] ?? `cannot be read (${code})`;
  }
  scratch.fill(0);
  if (typeof outcome === "string") throw new Error(`${subject} ${outcome}.`);
  return outcome;
}
