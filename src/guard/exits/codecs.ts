// Compresses and decompresses piece by piece, at once. `node:zlib` does the one or the other, so its handles are driven.

import type { Transform } from "node:stream";
import { builtIn, type Method } from "../output/host.js";

interface Format {
  readonly decoder: string;
  readonly encoder: string;
  /** The flags that bring out all that has gone in, and that end the stream. */
  readonly flags: readonly [flush: number, finish: number];
}

const ZLIB = [2, 4] as const;
const FORMATS = {
  gzip: { decoder: "createGunzip", encoder: "createGzip", flags: ZLIB },
  deflate: { decoder: "createInflate", encoder: "createDeflate", flags: ZLIB },
  raw: { decoder: "createInflateRaw", encoder: "createDeflateRaw", flags: ZLIB },
  br: { decoder: "createBrotliDecompress", encoder: "createBrotliCompress", flags: [1, 2] },
  zstd: { decoder: "createZstdDecompress", encoder: "createZstdCompress", flags: [1, 2] },
} satisfies Record<string, Format>;

export type Coding = keyof typeof FORMATS;

/** The coding that a `Content-Encoding` names, if this Node can read it. */
export function codingOf(header: unknown): Coding | undefined {
  if (typeof header !== "string" && !Array.isArray(header)) return undefined;
  const name = String(header).trim().toLowerCase().replace(/^x-/, "");
  const coding = (["gzip", "deflate", "br", "zstd"] as const).find((known) => known === name);
  return coding && FORMATS[coding].decoder in builtIn("zlib") ? coding : undefined;
}

/** Some servers send `deflate` without its header, whose first byte names method 8. */
export function exactCodingOf(coding: Coding, start: Uint8Array): Coding {
  return coding === "deflate" && ((start[0] ?? 0) & 15) !== 8 ? "raw" : coding;
}

const ROOM = 2 ** 16;
/** A decoder and an encoder may run at the same time, but never two of one kind. */
const outputs: Partial<Record<"decoder" | "encoder", Buffer>> = {};

export class Codec {
  readonly #stream: Transform;
  readonly #flags: Format["flags"];
  readonly #output: Buffer;

  constructor(coding: Coding, role: "decoder" | "encoder") {
    const zlib = builtIn("zlib");
    // Brotli's own choice takes seconds for a megabyte.
    const params = coding === "br" && role === "encoder" ? { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } : undefined;
    const create = Reflect.get(zlib, FORMATS[coding][role]) as Method;
    // `push` reports a failure.
    this.#stream = (create({ chunkSize: 64, params }) as Transform).on("error", () => undefined);
    this.#flags = FORMATS[coding].flags;
    this.#output = outputs[role] ??= Buffer.alloc(ROOM);
  }

  /** Lends each piece of the result to `use`. Says whether the input was valid. */
  push(input: Uint8Array, use: (piece: Uint8Array) => void, isLast = false): boolean {
    const stream = this.#stream;
    const handle = Reflect.get(stream, "_handle") as { writeSync: Method };
    const state = Reflect.get(stream, "_writeState") as [roomLeft: number, inputLeft: number];
    for (let left = input.length; !stream.destroyed; left = state[1]) {
      handle.writeSync(this.#flags[isLast ? 1 : 0], input, input.length - left, left, this.#output, 0, ROOM);
      if (stream.errored) break;
      const piece = this.#output.subarray(0, ROOM - state[0]);
      if (piece.length) use(piece);
      piece.fill(0);
      if (state[0] && (!state[1] || state[1] === left)) return true;
    }
    return false;
  }

  close(): void {
    this.#stream.destroy();
  }
}

/** Throws unless the handles work as they are driven here. */
export function checkCodecs(): void {
  const codec = new Codec("gzip", "decoder");
  let text = "";
  codec.push(builtIn("zlib").gzipSync("trial"), (piece) => (text += Buffer.from(piece).toString()));
  codec.close();
  if (text !== "trial") throw new TypeError("node:zlib cannot be driven.");
}

const GZIP_HEADER = 10;
const HAS_COMMENT = 0x10;

/** What an encoder made, lengthened by a comment in its header. Gives nothing if it is too long already. */
export function paddedGzip(gzip: Buffer, length: number): Buffer | undefined {
  if (gzip.length >= length) return gzip.length === length ? gzip : undefined;
  const comment = Buffer.alloc(length - gzip.length, " ").fill(0, length - gzip.length - 1);
  const padded = Buffer.concat([gzip.subarray(0, GZIP_HEADER), comment, gzip.subarray(GZIP_HEADER)]);
  padded[3] = HAS_COMMENT;
  return padded;
}
