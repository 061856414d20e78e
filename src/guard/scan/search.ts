// Finds spellings in bytes. It samples one gram in every few positions, and follows only where a spelling has that gram.

import { cutEnd } from "./cuts.js";
import {
  CONTINUES,
  ENDS,
  GRAM,
  IS_PAST,
  Prefix,
  SHARES_AFTER,
  SHARES_BEFORE,
  SHORTEST,
  STRIDE,
  TELLS,
  type Fingerprints,
} from "./fingerprints.js";
import type { Match, Span, Text } from "./text.js";

/** A beginning of this many bytes is more than a program shows as a hint of which key it uses. */
const LONG = 16;
const EQUALS = 0x3d;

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
  let flags = prefix.length < SHORTEST ? 0 : known.flagsOf(prefix);
  for (let at = start; at < end; at++) {
    prefix.extend(bytes[at] as number);
    if (prefix.length < SHORTEST) continue;
    const next = known.flagsOf(prefix);
    if (!next) {
      const isLong = (flags & TELLS) !== 0 && prefix.length > LONG;
      const cut = flags & IS_PAST ? cutEnd(text, start, at, isLong) : undefined;
      return cut === undefined || !known.counts() ? whole : { start, end: cut, flags };
    }
    flags = next;
    if (flags & ENDS && known.counts()) whole = withSharedDigits(text, start, at + 1, flags);
    if (!(flags & CONTINUES)) return whole;
  }
  if (!text.isOpen || prefix.length < SHORTEST || start >= end) return whole;
  return {
    ...(flags & TELLS && known.counts() ? { start, end, flags } : (whole ?? { start, end: start })),
    unfinished: prefix,
  };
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
  return { start, end, flags };
}
