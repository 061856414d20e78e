// Masks one chunk: a whole text, or one write of a stream, given where the writes before it left off.

import { encoder, type Chunk } from "../bytes.js";
import { searchDiffs } from "./diffs.js";
import { Prefix, SHORTEST, type Fingerprints } from "./fingerprints.js";
import { AT_LINE_START, placeAtEnd, withMaskedEnd, type Place } from "./json-place.js";
import { masked } from "./mask.js";
import { searchLists } from "./number-lists.js";
import { follow, search } from "./search.js";
import type { Match, Text } from "./text.js";
import { searchWide } from "./wide.js";

/** Where a stream stands between two writes. */
export interface Progress {
  /** Its last bytes, in which a match may have begun that is too short to recognise. */
  readonly tail: readonly number[];
  /** The matches that reach its end. */
  readonly unfinished: readonly Prefix[];
  /** Matches that another writer broke into. Their own writer may still go on. */
  readonly interrupted: readonly Prefix[];
  readonly place: Place;
  /** The text that the search for fields has to read again. */
  readonly carry?: string;
}

export interface Written<C extends Chunk> {
  /** The same chunk if nothing was masked. */
  readonly output: C;
  readonly byteLength: number;
  readonly progress: Progress;
}

export const AT_START: Progress = { tail: [], unfinished: [], interrupted: [], place: AT_LINE_START };

const TAIL = SHORTEST - 1;
const MOST_INTERRUPTED = 16;
const LARGEST_KEPT = 2 ** 22;
const MOST_NAMES = 4096;
/** A name that is not of words may be a token, which must not be kept. */
const WORDS = /^[A-Za-z_$-]{1,40}$/;

function isTooShort(chunk: Chunk): boolean {
  return chunk.length < SHORTEST && (typeof chunk !== "string" || !/[^ -~]/.test(chunk));
}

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
  #usual = new Workspace(4096, 2 ** 18);
  readonly #cleanNames = new Set<string>();
  #namesAsOf = 0;

  constructor(known: Fingerprints) {
    this.#known = known;
  }

  redact<C extends Chunk>(chunk: C): C {
    if (isTooShort(chunk) || this.#known.isEmpty) return chunk;
    const text = this.#load(chunk, AT_START.tail, false);
    const matches: Match[] = [];
    this.#search(chunk, text, text.start, matches);
    return matches.length ? masked(chunk, text, text.start, AT_LINE_START, matches) : chunk;
  }

  /** Whether `redact` would change the text. */
  finds(chunk: string): boolean {
    const text = this.#load(chunk, AT_START.tail, false);
    const matches: Match[] = [];
    this.#search(chunk, text, text.start, matches);
    if (matches.length) text.bytes.fill(0, text.start, text.end);
    return matches.length > 0;
  }

  /** The names of properties in which `findsInName` has found nothing. The same few come again and again. */
  cleanNames(): ReadonlySet<string> {
    if (this.#namesAsOf !== this.#known.revision) this.#cleanNames.clear();
    this.#namesAsOf = this.#known.revision;
    return this.#cleanNames;
  }

  /** Like `finds`, for the name of a property. */
  findsInName(name: string): boolean {
    if (!isTooShort(name) && this.finds(name)) return true;
    if (this.#cleanNames.size >= MOST_NAMES) this.#cleanNames.clear();
    if (WORDS.test(name)) this.#cleanNames.add(name);
    return false;
  }

  write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    if (!chunk.length) return { output: chunk, byteLength: 0, progress: before };
    const text = this.#load(chunk, before.tail, true);
    const seam = text.start + before.tail.length;
    const matches: Match[] = [];
    const mayResume = before.unfinished.length > 0 || before.interrupted.length > 0;
    const interrupted = mayResume ? this.#resume(before, text, seam, matches) : before.interrupted;
    const listStart = this.#search(chunk, text, Math.max(text.start, seam - TAIL), matches);

    const tail = tailOf(text, Math.max(text.start, Math.min(listStart, text.end - TAIL)));
    const byteLength = text.end - seam;
    let place = placeAtEnd(text, seam, before.place);
    if (!matches.length) {
      return { output: chunk, byteLength, progress: { tail, unfinished: AT_START.unfinished, interrupted, place } };
    }
    if (matches.some(({ start, end }) => start < end && end === text.end)) place = withMaskedEnd(place);
    const unfinished = matches.flatMap((match) => match.unfinished ?? []);
    const output = masked(chunk, text, seam, before.place, matches);
    return { output, byteLength, progress: { tail, unfinished, interrupted, place } };
  }

  /** Adds the matches of every kind. Gives the place from which an open text has to be read again. */
  #search(chunk: Chunk, text: Text, from: number, matches: Match[]): number {
    search(this.#known, text, from, matches);
    if (matches.length) searchDiffs(this.#known, text, matches);
    if (typeof chunk !== "string") searchWide(this.#known, text, matches);
    else if (!text.isOpen && !chunk.includes(",")) return text.end;
    return searchLists(this.#known, text, matches);
  }

  /** Follows earlier matches into the text. Gives those that it does not continue. */
  #resume(before: Progress, text: Text, seam: number, matches: Match[]): Prefix[] {
    const isLeft = (prefix: Prefix, fewest: number): boolean => {
      const match = follow(this.#known, text, seam, prefix.copy());
      if (!match || (match.unfinished ? text.end : match.end) - seam < fewest) return true;
      matches.push({ ...match, isResumed: true });
      return false;
    };
    return [
      // After other text, a few bytes may fit by chance.
      ...before.interrupted.filter((prefix) => isLeft(prefix, SHORTEST)),
      ...before.unfinished.filter((prefix) => isLeft(prefix, 1)),
    ].slice(-MOST_INTERRUPTED);
  }

  #load(chunk: Chunk, tail: readonly number[], isOpen: boolean): Text {
    let space = this.#spaceFor(tail.length, chunk.length);
    let length = chunk.length;
    if (typeof chunk !== "string") space.body.set(chunk);
    else {
      // Most text has one byte for a character, and none has more than three.
      const { read, written } = encoder.encodeInto(chunk, space.body);
      length = written;
      if (read < chunk.length) {
        space.body.fill(0);
        space = this.#spaceFor(tail.length, written + 3 * (chunk.length - read));
        length = encoder.encodeInto(chunk, space.body).written;
      }
    }
    const { bytes, view, seam } = space;
    const start = seam - tail.length;
    for (let index = 0; index < tail.length; index++) bytes[start + index] = tail[index] as number;
    return { bytes, view, start, end: seam + length, isOpen };
  }

  /** A new buffer costs more than the search of it, so the usual one grows, up to a limit. */
  #spaceFor(tailLength: number, capacity: number): Workspace {
    const { body, seam } = this.#usual;
    if (tailLength > seam || capacity > LARGEST_KEPT) return new Workspace(tailLength, capacity);
    if (capacity > body.length) this.#usual = new Workspace(seam, Math.min(LARGEST_KEPT, 2 * capacity));
    return this.#usual;
  }
}

function tailOf({ bytes, end }: Text, from: number): number[] {
  const tail = new Array<number>(end - from);
  for (let index = 0; index < tail.length; index++) tail[index] = bytes[from + index] as number;
  return tail;
}

/** The progress after a write that was cut short. Others may write before the rest of it comes, wherever the cut is. */
export function cutShort({ tail, unfinished, interrupted, place, carry }: Progress): Progress {
  const begun: Prefix[] = [];
  for (const byte of tail.slice(-TAIL)) {
    begun.push(new Prefix());
    for (const prefix of begun) prefix.extend(byte);
  }
  return {
    tail,
    unfinished,
    interrupted: [...interrupted, ...begun].slice(-MOST_INTERRUPTED),
    // A value that goes on was whole in that write, and so was masked from its start.
    place: withMaskedEnd(place),
    carry,
  };
}
