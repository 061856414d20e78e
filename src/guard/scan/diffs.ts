// Finds values in the coloured diff that `assert` makes of two strings from Node 22 on. Each character has a colour of
// its own, and the two strings are woven into one, so each is read back, and those are searched.

import { encoder } from "../bytes.js";
import { IS_HEADING, type Fingerprints, type Spelling } from "./fingerprints.js";
import { search } from "./search.js";
import { textOf, type Match, type Text } from "./text.js";

/** It is among the fingerprints, so that a text without a diff costs nothing more. */
export const DIFF_HEADING: Spelling = {
  bytes: encoder.encode("[31mexpected"),
  form: IS_HEADING,
  harmless: Infinity,
  telling: Infinity,
};

/** A colour starts so as it is printed, and as `util.inspect` and JSON escape it. A digit and an `m` follow. */
const COLOUR_STARTS = ["\x1b[3", "\\x1B[3", "\\u001b[3"].map((start) => encoder.encode(start));
const [RED, GREEN] = [0x31, 0x32];
/** The most bytes from the heading to the first character, and in one character. */
const WIDEST_GAP = 96;

/** The place after the colour that starts here, or 0. */
function afterColour({ bytes, end }: Text, at: number, start: Uint8Array): number {
  const after = at + start.length + 2;
  return after <= end && start.every((byte, index) => bytes[at + index] === byte) ? after : 0;
}

function nextColour(text: Text, from: number, start: Uint8Array): number | undefined {
  for (let at = from; at < from + WIDEST_GAP; at++) if (afterColour(text, at, start)) return at;
  return undefined;
}

/** The places of the bytes of each of the two strings. */
function sidesAfter(text: Text, heading: number): number[][] {
  // Colours that are spelled otherwise than the heading's are those of whoever quotes the diff.
  const start = COLOUR_STARTS.find((known) => afterColour(text, heading, known));
  if (!start) return [];
  const [actual, expected]: [number[], number[]] = [[], []];
  let from = afterColour(text, nextColour(text, afterColour(text, heading, start), start) ?? text.end, start);
  while (from) {
    const to = nextColour(text, from, start);
    if (to === undefined) break;
    const colour = text.bytes[from - 2];
    for (let at = from; at < to; at++) {
      if (colour !== RED) actual.push(at);
      if (colour !== GREEN) expected.push(at);
    }
    from = afterColour(text, afterColour(text, to, start), start);
  }
  return [actual, expected];
}

function searchSide(known: Fingerprints, text: Text, places: number[], matches: Match[]): void {
  const side = Uint8Array.from(places, (at) => text.bytes[at] as number);
  const found: Match[] = [];
  search(known, textOf(side, false), 0, found);
  side.fill(0);
  for (const { start, end } of found)
    for (const at of places.slice(start, end)) matches.push({ start: at, end: at + 1 });
}

/** Puts the matches in each diff in the place of its heading. */
export function searchDiffs(known: Fingerprints, text: Text, matches: Match[]): void {
  for (let index = matches.length - 1; index >= 0; index--) {
    const { flags = 0, end } = matches[index] as Match;
    if (!(flags & IS_HEADING)) continue;
    matches[index] = { start: end, end };
    for (const places of sidesAfter(text, end)) searchSide(known, text, places, matches);
  }
}
