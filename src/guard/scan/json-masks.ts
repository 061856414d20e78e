// The masks that JSON needs outside its strings, where stars alone would break it.

import { decoder } from "../bytes.js";
import {
  AFTER_MASK,
  AT_VALUE,
  continuesEscape,
  IN_LITERAL,
  IN_NUMBER,
  IN_STRING,
  IS_PUNCTUATION,
  IS_SPACE,
  step,
  type Place,
} from "./json-place.js";
import type { Span, Text } from "./text.js";

const [QUOTE, STAR, ZERO, NINE, COLON, BACKSLASH] = [0x22, 0x2a, 0x30, 0x39, 0x3a, 0x5c];
/** No number that `JSON.stringify` writes is longer, apart from a secret's own digits. */
const LONGEST_NUMBER = 32;
/** A member's name in JSON that is itself in a string. */
const ESCAPED_NAME = /[^\\]\\": ?$/;
/** The names whose values only say what kind of record it is. */
const KIND = /^(?:.*_)?(?:type|kind)$/i;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}

function runEnd({ bytes, end }: Text, at: number, table: Uint8Array): number {
  while (at < end && table[bytes[at] as number]) at++;
  return at;
}

function maskAsString(bytes: Uint8Array, start: number, end: number, quote: number[]): void {
  bytes.fill(STAR, start, end).set(quote, start);
  bytes.set(quote, end - quote.length);
}

/** Only digits can stand for a number that another write has a part of, or that has no room for quotes. */
function maskNumberAt({ bytes, end: textEnd, isOpen }: Text, start: number, end: number, isRest: boolean): void {
  if (!isRest && end - start > 2 && !(isOpen && end === textEnd)) return maskAsString(bytes, start, end, [QUOTE]);
  for (let at = start; at < end; at++) if (isDigit(bytes[at] as number)) bytes[at] = NINE;
}

export function isNumeric({ bytes }: Text, start: number, end: number): boolean {
  while (start < end && IN_NUMBER[bytes[start] as number]) start++;
  return start === end;
}

/** The number of JSON that a numeric span is, or is a part of. */
export function numberAround(text: Text, { start, end }: Span, place: Place): Span | undefined {
  const { bytes } = text;
  if (!(place & (AT_VALUE | IN_STRING))) return undefined;
  let to = end;
  while (to < Math.min(text.end, end + LONGEST_NUMBER) && IN_NUMBER[bytes[to] as number]) to++;
  const next = bytes[to] as number;
  if (to < text.end && !IS_SPACE[next] && !IS_PUNCTUATION[next] && next !== BACKSLASH) return undefined;
  let from = start;
  while (from > Math.max(text.start, start - LONGEST_NUMBER) && IN_NUMBER[bytes[from - 1] as number]) from--;
  if (!bytes.subarray(from, to).some(isDigit)) return undefined;
  if (!(place & IN_STRING)) return { start: from, end: to };
  const before = decoder.decode(bytes.subarray(Math.max(text.start, from - 5), from));
  return to < text.end && ESCAPED_NAME.test(before) ? { start: from, end: to } : undefined;
}

/** Masks what `numberAround` gave. Nothing before `first` can be changed any more. */
export function maskNumber(text: Text, { start, end }: Span, place: Place, first: number): void {
  if (place & IN_STRING && start >= first) maskAsString(text.bytes, start, end, [BACKSLASH, QUOTE]);
  else maskNumberAt(text, Math.max(start, first), end, start < first);
}

/** The place of the quote that ends a string, or the end of the text. */
function stringEnd({ bytes, end }: Text, at: number, place: Place): number {
  while (at < end && (place = step(place, bytes, at)) & IN_STRING) at++;
  return at;
}

/** The first place from `at` on that can be masked, if the write before has shown the start of an escape. */
export function afterShownEscape({ bytes, end }: Text, at: number, place: Place): number {
  if (place & AFTER_MASK) return at;
  while (at < end && continuesEscape(place, bytes, at)) place = step(place, bytes, at++);
  return at;
}

/** Masks the values in JSON, or in a part of it that starts at `place`. Names and punctuation stay. */
export function maskJsonText(text: Text, start: number, end: number, place: Place): void {
  const { bytes } = text;
  let name = "";
  const maskString = (from: number, inString: Place): number => {
    const to = stringEnd(text, from, inString);
    const next = runEnd(text, to + 1, IS_SPACE);
    const isName = next < text.end && bytes[next] === COLON && from > start;
    if (!isName && !KIND.test(name)) bytes.fill(STAR, afterShownEscape(text, from, inString), Math.min(to, end));
    name = isName ? decoder.decode(bytes.subarray(from, to)) : "";
    return to + 1;
  };
  for (let at = place & IN_STRING ? maskString(start, place) : start; at < end;) {
    const byte = bytes[at] as number;
    const afterLiteral = runEnd(text, at, IN_LITERAL);
    if (byte === QUOTE) at = maskString(at + 1, IN_STRING);
    else if (IS_SPACE[byte] || IS_PUNCTUATION[byte]) at++;
    else if (afterLiteral > at) at = afterLiteral;
    else if (!IN_NUMBER[byte]) bytes[at++] = STAR;
    else {
      const to = runEnd(text, at, IN_NUMBER);
      maskNumberAt(text, at, to, at === start);
      at = to;
    }
  }
}
