// Where a byte stands if its line is JSON. Any text has such places, and only in JSON do they have to be right.

import { encoder } from "../bytes.js";
import type { Text } from "./text.js";

/** A set of the bits below. */
export type Place = number;

export const AT_LINE_START: Place = 0;

export const IN_STRING = 1;
/** A number that starts or goes on here is a value of JSON. */
export const AT_VALUE = 2;
/** The write before this one ended in a mask. */
export const AFTER_MASK = 4;
const IN_JSON = 8;
const AFTER_STRING = 16;
const AFTER_BACKSLASH = 32;
/** The unit of the count of digits that a `\u` still lacks. */
const DIGIT = 64;
const IN_ESCAPE = AFTER_BACKSLASH | (7 * DIGIT);

const [NEWLINE, RETURN, QUOTE, COMMA, COLON, BRACKET, BACKSLASH, LETTER_U] = [
  0x0a, 0x0d, 0x22, 0x2c, 0x3a, 0x5b, 0x5c, 0x75,
];

function tableOf(characters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const byte of encoder.encode(characters)) table[byte] = 1;
  return table;
}

export const IN_NUMBER = tableOf("0123456789+-.eE");
export const IS_SPACE = tableOf(" \t\r\n");
export const IS_PUNCTUATION = tableOf("{}[]:,");
export const IN_LITERAL = tableOf("truefalsenull");
const IS_ESCAPED = tableOf('"\\/bfnrt');
const IS_HEX = tableOf("0123456789abcdefABCDEF");

function stepInString(place: Place, byte: number): Place {
  if (place & AFTER_BACKSLASH && (byte === LETTER_U || IS_ESCAPED[byte])) {
    return IN_STRING | (place & IN_JSON) | (byte === LETTER_U ? 4 * DIGIT : 0);
  }
  if (place >= DIGIT && IS_HEX[byte]) return (place & ~AFTER_MASK) - DIGIT;
  const kept = place & IN_JSON;
  return byte === QUOTE ? kept | AFTER_STRING : kept | IN_STRING | (byte === BACKSLASH ? AFTER_BACKSLASH : 0);
}

function stepOutside(place: Place, byte: number): Place {
  if (IS_SPACE[byte]) return place & ~AFTER_MASK;
  if (IN_NUMBER[byte]) return place & (IN_JSON | AT_VALUE);
  if (byte === QUOTE) return (place & IN_JSON) | IN_STRING;
  if (byte === COLON) return place & AFTER_STRING ? IN_JSON | AT_VALUE : 0;
  if (byte === BRACKET || (byte === COMMA && place & IN_JSON)) return IN_JSON | AT_VALUE;
  return IS_PUNCTUATION[byte] || IN_LITERAL[byte] ? place & IN_JSON : 0;
}

/** No string goes on in the next line, but an indented array does. */
function afterNewline(bytes: Uint8Array, at: number): Place {
  const last = bytes[at - (bytes[at - 1] === RETURN ? 2 : 1)];
  return last === COMMA || last === BRACKET ? IN_JSON | AT_VALUE : AT_LINE_START;
}

/** The place after the byte at `at`. */
export function step(place: Place, bytes: Uint8Array, at: number): Place {
  const byte = bytes[at] as number;
  if (byte === NEWLINE) return afterNewline(bytes, at);
  return place & IN_STRING ? stepInString(place, byte) : stepOutside(place, byte);
}

/** The place at `to`, given the one at `from`. Only the last line is read. */
export function advance(place: Place, bytes: Uint8Array, from: number, to: number): Place {
  let at = Math.max(from, to - 1);
  while (at > from && bytes[at] !== NEWLINE) at--;
  for (; at < to; at++) place = step(place, bytes, at);
  return place;
}

export function placeAtEnd({ bytes, end }: Text, seam: number, place: Place): Place {
  return advance(place, bytes, seam, end);
}

export function withMaskedEnd(place: Place): Place {
  return place | AFTER_MASK;
}

/** Whether the byte at `at` is the rest of an escape, and not just what follows a backslash in other text. */
export function continuesEscape(place: Place, bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at] as number;
  if (place & AFTER_BACKSLASH) return byte === LETTER_U || IS_ESCAPED[byte] === 1;
  return (place & IN_ESCAPE) !== 0 && IS_HEX[byte] === 1;
}
