// Where a printer shows only a part of a value. A mere beginning is left alone, so the text around it has to say so.

import { decoder } from "../bytes.js";
import type { Text } from "./text.js";

const [NEWLINE, QUOTE, APOSTROPHE, DOT, BACKSLASH, BACKTICK] = [0x0a, 0x22, 0x27, 0x2e, 0x5c, 0x60];
/** The first byte of `…`. */
const ELLIPSIS_START = 0xe2;

/** How `util.inspect` ends what it cuts short, after any quote and colour; `JSON.parse`; and an argument's error. */
const ELISION = /^(?:.{0,6}\.\.\. \d+ more|\\?"\.\.\. is not|\.\.\.\\?['"`]\))/;
const ELLIPSIS = /^\\?['"`]?(?:\.\.\.|…)/;
/** What stands before a string that a failed `assert` has compared, in its diff and among its properties. */
const COMPARED = /(?:(?:^|\\n)\s*(?:\p{Cc}\[\d+m)?[+-](?:\p{Cc}\[\d+m)? .*|(?:actual|expected): (?:\p{Cc}\[\d+m)?)'$/mu;
const CONTEXT = 48;

function textAt({ bytes, start, end }: Text, from: number, to: number): string {
  return decoder.decode(bytes.subarray(Math.max(start, from), Math.min(end, to)));
}

/** Whether a printer says at this place that it has left out the rest. */
export function isElided(text: Text, at: number): boolean {
  const { bytes } = text;
  // Three dots that start within 7 bytes cover one of these.
  if (bytes[at + 2] !== DOT && bytes[at + 5] !== DOT && bytes[at + 8] !== DOT) return false;
  return ELISION.test(textAt(text, at, at + CONTEXT));
}

function hasEllipsis(text: Text, at: number): boolean {
  const { bytes } = text;
  const isLikely = bytes[at + 2] === DOT || bytes[at] === ELLIPSIS_START;
  return isLikely && ELLIPSIS.test(textAt(text, at, at + CONTEXT));
}

function endOfString({ bytes, end }: Text, at: number): number {
  while (at < end && ![APOSTROPHE, QUOTE, BACKTICK, BACKSLASH, NEWLINE].includes(bytes[at] as number)) at++;
  return at;
}

/** Where the mask ends for a text that is a value from `start` up to `at` only, if it is to have one. */
export function cutEnd(text: Text, start: number, at: number, isLong: boolean): number | undefined {
  // The printer's first dot may happen to be the value's next byte.
  const cuts = text.bytes[at - 1] === DOT ? [at, at - 1] : [at];
  const cut = cuts.find((place) => isElided(text, place) || (isLong && hasEllipsis(text, place)));
  if (cut !== undefined || !isLong || text.bytes[start - 1] !== APOSTROPHE) return cut;
  // What was compared with a value, and starts like it, is that value with a slip in it.
  return COMPARED.test(textAt(text, start - CONTEXT, start)) ? endOfString(text, at) : undefined;
}
