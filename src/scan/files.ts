// The files under a path, and what is in them.

import { createReadStream, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { createBrotliDecompress, createGunzip } from "node:zlib";

/** Each read allocates this much, however small the file. */
const CHUNK = 2 ** 16;
const PACKED = /\.(?:zip|jar|vsix|7z|rar|xz|bz2|zst|lz4)$/i;

/** A file to read, or a path with the code of the error that it gave. */
export interface Entry {
  readonly path: string;
  readonly code?: string;
}

export function codeOf(error: unknown): string {
  if (error instanceof Error && "code" in error) return String(error.code);
  throw error;
}

/** Whether the file is an archive of a kind that `contentOf` does not unpack. */
export function isPacked(path: string): boolean {
  return PACKED.test(path);
}

/** Follows links, as a deployment would. `seen` has the real paths to pass over, and gets those that are visited. */
export function* entriesUnder(path: string, seen: Set<string>, isNamed = true): Generator<Entry> {
  try {
    const stats = statSync(path);
    // A pipe that nobody has named would never end.
    if (!stats.isFile() && !stats.isDirectory()) return yield* isNamed ? [{ path }] : [];
    if (seen.size === seen.add(realpathSync(path)).size) return;
    if (stats.isFile()) yield { path };
    else for (const name of readdirSync(path).sort()) yield* entriesUnder(join(path, name), seen, false);
  } catch (error) {
    const code = codeOf(error);
    // A link that leads nowhere holds nothing.
    if (isNamed || (code !== "ENOENT" && code !== "ELOOP")) yield { path, code };
  }
}

/** Servers keep compressed copies of what they serve, so those are unpacked. */
export function contentOf(path: string): AsyncIterable<Uint8Array> {
  const file = createReadStream(path, { highWaterMark: CHUNK });
  const create = /\.(?:t?gz|svgz)$/i.test(path)
    ? createGunzip
    : /\.br$/i.test(path)
      ? createBrotliDecompress
      : undefined;
  // The reader of the last stream gets any error.
  return create ? pipeline(file, create({ chunkSize: CHUNK }), () => undefined) : file;
}
