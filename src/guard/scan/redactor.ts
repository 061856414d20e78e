// Masks one chunk: a whole text, or one write of a stream, given where the writes before it left off.

import { copyOfBytes, decoder, encoder, type Chunk } from "../bytes.js";
import { Prefix, SHORTEST, type Fingerprints } from "./fingerprints.js";
import { searchLists } from "./number-lists.js";
import { follow, search, type Match, type Span, type Text } from "./search.js";

/** Where a stream stands between two writes. */
export interface Progress {
  /** Its last bytes, in which a match may have begun that is too short to recognise. */
  readonly tail: readonly number[];
  /** The matches that reach its end. */
  readonly unfinished: readonly Prefix[];
  /** Matches that another writer broke into. Their own writer may still go on. */
  readonly interrupted: readonly Prefix[];
}

export interface Written<C extends Chunk> {
  /** The same chunk if nothing was masked. */
  readonly output: C;
  readonly byteLength: number;
  readonly progress: Progress;
}

export const AT_START: Progress = { tail: [], unfinished: [], interrupted: [] };

const [QUOTE, STAR] = [0x22, 0x2a];
const TAIL = SHORTEST - 1;
const MOST_INTERRUPTED = 16;

/** A buffer with room for a tail before the chunk, so that matches across the seam need no search of their own. */
class Workspace {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly body: Uint8Array;

  constructor(
    readonly seam: number,
    capacity: number,
  ) {
    this.bytes = new Uint8Array(seam + capacity);
    this.view = new DataView(this.bytes.buffer);
    this.body = this.bytes.subarray(seam);
  }
}

export class Redactor {
  readonly #known: Fingerprints;
  readonly #usual = new Workspace(4096, 2 ** 18);

  constructor(known: Fingerprints) {
    this.#known = known;
  }

  redact<C extends Chunk>(chunk: C): C {
    if (this.#known.isEmpty) return chunk;
    const text = this.#load(chunk, AT_START.tail, false);
    const matches: Match[] = [];
    search(this.#known, text, text.start, matches);
    searchLists(this.#known, text, matches);
    return matches.length ? masked(chunk, text, text.start, matches) : chunk;
  }

  write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    if (!chunk.length) return { output: chunk, byteLength: 0, progress: before };
    const text = this.#load(chunk, before.tail, true);
    const seam = text.start + before.tail.length;
    const matches: Match[] = [];
    const mayResume = before.unfinished.length > 0 || before.interrupted.length > 0;
    const interrupted = mayResume ? this.#resume(before, text, seam, matches) : before.interrupted;
    search(this.#known, text, Math.max(text.start, seam - TAIL), matches);
    const listStart = searchLists(this.#known, text, matches);

    const tail = tailOf(text, Math.max(text.start, Math.min(listStart, text.end - TAIL)));
    const unfinished = matches.length ? matches.flatMap((match) => match.unfinished ?? []) : AT_START.unfinished;
    const output = matches.length ? masked(chunk, text, seam, matches) : chunk;
    return { output, byteLength: text.end - seam, progress: { tail, unfinished, interrupted } };
  }

  /** Follows earlier matches into the text. Gives those that it does not continue. */
  #resume(before: Progress, text: Text, seam: number, matches: Match[]): Prefix[] {
    const isLeft = (prefix: Prefix, fewest: number): boolean => {
      const match = follow(this.#known, text, seam, prefix.copy());
      if (!match || match.end - seam < fewest) return true;
      matches.push(match);
      return false;
    };
    return [
      // After other text, a few bytes may fit by chance.
      ...before.interrupted.filter((prefix) => isLeft(prefix, SHORTEST)),
      ...before.unfinished.filter((prefix) => isLeft(prefix, 1)),
    ].slice(-MOST_INTERRUPTED);
  }

  #load(chunk: Chunk, tail: readonly number[], isOpen: boolean): Text {
    let space = this.#usual;
    const mostBytes = typeof chunk === "string" ? chunk.length * 3 : chunk.length;
    if (mostBytes > space.body.length || tail.length > space.seam) space = new Workspace(tail.length, mostBytes);
    const { bytes, view, body, seam } = space;
    const start = seam - tail.length;
    for (let index = 0; index < tail.length; index++) bytes[start + index] = tail[index] as number;
    if (typeof chunk !== "string") body.set(chunk);
    const length = typeof chunk === "string" ? encoder.encodeInto(chunk, body).written : chunk.length;
    return { bytes, view, start, end: seam + length, isOpen };
  }
}

function tailOf({ bytes, end }: Text, from: number): number[] {
  const tail = new Array<number>(end - from);
  for (let index = 0; index < tail.length; index++) tail[index] = bytes[from + index] as number;
  return tail;
}

/** The progress after a write that was cut short. Others may write before the rest of it comes, wherever the cut is. */
export function cutShort({ tail, unfinished, interrupted }: Progress): Progress {
  const begun: Prefix[] = [];
  for (const byte of tail.slice(-TAIL)) {
    begun.push(new Prefix());
    for (const prefix of begun) prefix.extend(byte);
  }
  return { tail, unfinished, interrupted: [...interrupted, ...begun].slice(-MOST_INTERRUPTED) };
}

function isInsideCharacter(byte: number | undefined): boolean {
  return ((byte as number) & 0xc0) === 0x80;
}

/** Builds the masked chunk from the text, and clears the text. A slice of a string would keep all of it alive. */
function masked<C extends Chunk>(chunk: C, { bytes, start, end }: Text, seam: number, spans: Span[]): C {
  const isString = typeof chunk === "string";
  let maskedUpTo = seam;
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    let from = Math.max(span.start, maskedUpTo);
    let to = span.end;
    if (from >= to) continue;
    // Half a character would decode to another number of bytes.
    while (isString && from > seam && isInsideCharacter(bytes[from])) from--;
    while (isString && to < end && isInsideCharacter(bytes[to])) to++;
    bytes.fill(STAR, from, to);
    if (span.needsQuotes) {
      // A span that overlaps the one before it lengthens that one's string.
      if (from === span.start) bytes[from] = QUOTE;
      else if (from > seam && bytes[from - 1] === QUOTE) bytes[from - 1] = STAR;
      if (span.start >= seam) bytes[to - 1] = QUOTE;
    }
    maskedUpTo = to;
  }
  let result: Chunk = chunk;
  if (maskedUpTo > seam) {
    result = isString ? decoder.decode(bytes.subarray(seam, end)) : copyOfBytes(chunk);
    if (typeof result !== "string") result.set(bytes.subarray(seam, end));
  }
  bytes.fill(0, start, end);
  return result as C;
}
