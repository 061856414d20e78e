// Finds spellings in bytes. It samples one gram in every few positions, and follows only where a spelling has that gram.

import { decoder } from "../bytes.js";
import {
  CONTINUES,
  ENDS,
  GRAM,
  Prefix,
  SHARES_AFTER,
  SHARES_BEFORE,
  SHORTEST,
  STRIDE,
  type Fingerprints,
} from "./fingerprints.js";

/** The part of a buffer that is searched. */
export interface Text {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
  /** Whether more may follow, so that the beginning of a spelling at its end counts. */
  readonly isOpen: boolean;
}

/** Bytes to mask. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** It stands where JSON needs a value, so the mask has to be a string. */
  readonly needsQuotes?: boolean;
}

/** A span, and how far its spelling has come if the text ends before it does. */
export interface Match extends Span {
  readonly unfinished?: Prefix;
}

export function textOf(bytes: Uint8Array, isOpen: boolean): Text {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { bytes, view, start: 0, end: bytes.length, isOpen };
}

/** Adds to `matches` those that start at `from` or later. */
export function search(known: Fingerprints, text: Text, from: number, matches: Match[]): void {
  const { view } = text;
  const last = text.end - GRAM;
  for (let sample = from + STRIDE - 1; (sample = known.nextGram(view, sample, last)) <= last; sample += STRIDE) {
    for (let start = sample, offsets = known.offsetsOfGram(view, sample); offsets; offsets >>= 1, start--) {
      const mayMatch = offsets & 1 && start + SHORTEST <= text.end && known.mayStartAt(view, start);
      const match = mayMatch ? follow(known, text, start, new Prefix()) : undefined;
      if (match) matches.push(match);
    }
  }
}

/** Extends `prefix` by the text from `start` on, for as long as it belongs to a spelling. Gives the longest match. */
export function follow(known: Fingerprints, text: Text, start: number, prefix: Prefix): Match | undefined {
  const { bytes, end } = text;
  let whole: Match | undefined;
  for (let at = start; at < end; at++) {
    prefix.extend(bytes[at] as number);
    if (prefix.length < SHORTEST) continue;
    const flags = known.flagsOf(prefix);
    if (!flags) return prefix.length > SHORTEST && isElided(text, at) ? { start, end: at } : whole;
    if (flags & ENDS) whole = withSharedDigits(text, start, at + 1, flags);
    if (!(flags & CONTINUES)) return whole;
  }
  return text.isOpen && prefix.length >= SHORTEST && start < end ? { start, end, unfinished: prefix } : whole;
}

const [DOT, EQUALS] = [0x2e, 0x3d];
/** How `util.inspect` ends what it cuts short, after any quote and colour, and how `JSON.parse` ends its excerpt. */
const ELISION = /^(?:.{0,6}\.\.\. \d+ more|"\.\.\. is not)/;
const ELISION_LENGTH = 28;

/** Whether a printer says at this place that it has left out the rest. */
export function isElided({ bytes, end }: Text, at: number): boolean {
  // Three dots that start within 7 bytes cover one of these.
  if (bytes[at + 2] !== DOT && bytes[at + 5] !== DOT && bytes[at + 8] !== DOT) return false;
  return ELISION.test(decoder.decode(bytes.subarray(at, Math.min(end, at + ELISION_LENGTH))));
}

function isBase64Digit(byte: number | undefined): boolean {
  return /[\w+/-]/.test(String.fromCharCode(byte ?? 0));
}

function withSharedDigits(text: Text, start: number, end: number, flags: number): Span {
  if (flags & SHARES_BEFORE && start > text.start && isBase64Digit(text.bytes[start - 1])) start--;
  if (flags & SHARES_AFTER && end < text.end && isBase64Digit(text.bytes[end])) {
    const longest = Math.min(text.end, ++end + "==".length);
    while (end < longest && text.bytes[end] === EQUALS) end++;
  }
  return { start, end };
}
