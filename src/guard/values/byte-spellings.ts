// The spellings of any bytes. They are built as bytes, never as strings, so that they can be wiped.

import { encoder } from "../bytes.js";
import { MARGIN, SHARES_AFTER, SHARES_BEFORE, type Spelling } from "../scan/fingerprints.js";

const LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
const BASE64_ALPHABETS = ["+/", "-_"].map((rest) => encoder.encode(LETTERS_AND_DIGITS + rest));
const LOWER_HEX = encoder.encode("0123456789abcdef");
const UPPER_HEX = encoder.encode("0123456789ABCDEF");
const [SPACE, EQUALS] = [0x20, 0x3d];

function hex(value: Uint8Array, digits: Uint8Array, width: 2 | 3): Spelling {
  const bytes = new Uint8Array((value.length - 1) * width + 2).fill(SPACE);
  value.forEach((byte, index) => {
    bytes[index * width] = digits[byte >> 4] as number;
    bytes[index * width + 1] = digits[byte & 15] as number;
  });
  return { bytes };
}

/** The base64 of a text in which the value starts `shift` bytes into a group of three. */
function* base64(value: Uint8Array, digits: Uint8Array, shift: number): Generator<Spelling> {
  const bits = (shift + value.length) * 8;
  const padded = new Uint8Array(Math.ceil(bits / 24) * 4).fill(EQUALS);
  for (let bit = 0; bit < bits; bit += 6) {
    const index = (bit >> 3) - shift;
    const pair = ((value[index] ?? 0) << 8) | (value[index + 1] ?? 0);
    padded[bit / 6] = digits[(pair >> (10 - (bit & 7))) & 63] as number;
  }
  // Only the digits that the value alone decides.
  const first = Math.ceil((shift * 8) / 6);
  const before = shift ? SHARES_BEFORE : 0;
  yield { bytes: padded.slice(first, Math.floor(bits / 6)), shares: before | (bits % 6 ? SHARES_AFTER : 0) };
  // Where the text ends with the value, the rest is decided too.
  if (bits % 6) yield { bytes: padded.slice(first), shares: before };
  padded.fill(0);
}

/** The lengths for a spelling that takes `width` bytes for each of the value. */
export function scaled(harmless: number, width: number): Pick<Spelling, "harmless" | "telling"> {
  return harmless ? { harmless: Math.ceil(harmless * width), telling: Math.ceil((harmless + MARGIN) * width) } : {};
}

/** Each is a copy, which the caller wipes. */
export function* byteSpellings(value: Uint8Array, harmless: number, form: number): Generator<Spelling> {
  yield { bytes: new Uint8Array(value), form, ...scaled(harmless, 1) };
  yield { ...hex(value, LOWER_HEX, 2), ...scaled(harmless, 2) };
  yield { ...hex(value, UPPER_HEX, 2), ...scaled(harmless, 2) };
  // As util.inspect prints a Buffer or an ArrayBuffer.
  yield { ...hex(value, LOWER_HEX, 3), ...scaled(harmless, 3) };
  for (const digits of BASE64_ALPHABETS) {
    for (const shift of [0, 1, 2]) {
      for (const spelling of base64(value, digits, shift)) yield { ...spelling, ...scaled(harmless, 4 / 3) };
    }
  }
}
