// One descriptor's writes, in order, so that a value is also found when it is split over several.

import { bytesOf, encoder, type Chunk } from "../bytes.js";
import { AT_START, cutShort, type Progress, type Redactor, type Written } from "../scan/redactor.js";

/** A chunk on its way to the system, which may take less than all of it. */
export interface Write extends Written<Chunk> {
  readonly input: Chunk;
  readonly before: Progress;
}

/** Masks one write, given where those before it left off. */
export type Masker = Pick<Redactor, "write">;

/** More than a pipe takes at once. */
const MOST_RETRIED = 2 ** 18;
/** What is searched beyond that, to settle a match that crosses the cut. */
const LOOKAHEAD = 2 ** 12;

/** The chunk that a call writes, or nothing if its arguments are wrong, which the call itself will say. */
export function chunkOf(data: unknown, encoding?: unknown): Chunk | undefined {
  if (typeof data !== "string") {
    return data instanceof Uint8Array ? data : ArrayBuffer.isView(data) ? bytesOf(data) : undefined;
  }
  if (encoding === "utf8" || typeof encoding !== "string" || encoding === "utf-8") return data;
  return Buffer.isEncoding(encoding) ? Buffer.from(data, encoding) : data;
}

export class Channel {
  /** The chunk that a stream has dealt with, and is now passing down to the descriptor. */
  passing: unknown;
  readonly #redactor: Masker;
  #progress = AT_START;
  /** What the last write left unwritten. */
  #bytesLeft = 0;

  constructor(redactor: Masker) {
    this.#redactor = redactor;
  }

  /** Masks a chunk, which counts as written until `settle` says otherwise. */
  begin(input: Chunk): Write {
    const before = this.#progress;
    const { output, byteLength, progress } = this.#redactor.write(input, before);
    this.#progress = progress;
    return { input, before, output, byteLength, progress };
  }

  /**
   * Like `begin`, for a call that reports how much it wrote. A caller that comes back with the rest of a huge buffer
   * for each pipeful would have all of it searched each time, so only the start of such a rest is passed on.
   */
  beginSome(input: Chunk): Write {
    if (typeof input === "string" || input.length <= MOST_RETRIED + LOOKAHEAD || input.length !== this.#bytesLeft) {
      return this.begin(input);
    }
    const write = this.begin(input.subarray(0, MOST_RETRIED + LOOKAHEAD));
    if (write.progress.unfinished.every(({ length }) => length <= LOOKAHEAD)) {
      return { ...write, output: (write.output as Uint8Array).subarray(0, MOST_RETRIED), byteLength: input.length };
    }
    // Only what follows can tell whether that is a value.
    this.#progress = write.before;
    return this.begin(input);
  }

  settle({ input, before, byteLength }: Write, written: number): void {
    this.#bytesLeft = byteLength - written;
    if (this.#bytesLeft <= 0) return;
    this.#progress = before;
    if (!written) return;
    const bytes = typeof input === "string" ? encoder.encode(input.slice(0, written)) : input;
    this.#progress = cutShort(this.#redactor.write(bytes.subarray(0, written), before).progress);
    if (bytes !== input) bytes.fill(0);
  }
}

export const STREAMS = [
  [1, "stdout"],
  [2, "stderr"],
] as const;

/** The channels of descriptors 1 and 2. */
export type Channels = Readonly<Record<1 | 2, Channel>>;

export function newChannels(redactor: Redactor): Channels {
  return { 1: new Channel(redactor), 2: new Channel(redactor) };
}
