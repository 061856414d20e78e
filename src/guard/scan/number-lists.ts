// Finds bytes that are printed as decimal numbers. Their padding, line breaks, colours and indexes depend on where they
// stand, so they are no fixed spelling: each list is read back into bytes, and those are searched.

import { encoder } from "../bytes.js";
import { isElided } from "./cuts.js";
import { SHORTEST, type Fingerprints } from "./fingerprints.js";
import { search } from "./search.js";
import { textOf, type Match, type Span, type Text } from "./text.js";

const [NEWLINE, ESCAPE, QUOTE, COMMA, ZERO] = [0x0a, 0x1b, 0x22, 0x2c, 0x30];
const [COLON, BRACKET, BACKSLASH, COLOUR_END] = [0x3a, 0x5b, 0x5c, 0x6d];

/** By byte: bit 0 is set for what a list is made of, and bit 1 for a digit. */
const IN_LIST = new Uint8Array(256).fill(3, 0x30, 0x3a);
for (const byte of encoder.encode(', \t\r\n":\\nt\x1b[m')) IN_LIST[byte] = 1;

/** Eight digits and seven commas have four bytes in a row at one of every so many places. */
const STRIDE = 12;
/** The most text between two numbers of one list. */
const WIDEST_GAP = 256;

interface Item extends Span {
  readonly value: number;
}

function classAt(bytes: Uint8Array, at: number): number {
  return IN_LIST[bytes[at] as number] as number;
}

function isDigit(byte: number | undefined): boolean {
  return (byte as number) >= 0x30 && (byte as number) <= 0x39;
}

/** Adds the matches in lists. Gives the place from which an open text has to be read again with what follows it. */
export function searchLists(known: Fingerprints, text: Text, matches: Match[]): number {
  const { bytes, start, end, isOpen } = text;
  let resumeAt = end;
  // Backwards, so that an open text's first sample is in the list that it may end in, however short that is.
  let sample = isOpen && classAt(bytes, end - 1) ? end - 1 : previousSample(bytes, start, end - 4);
  while (sample >= start) {
    let from = sample;
    let to = sample;
    let commas = 0;
    while (to < end && classAt(bytes, to)) if (bytes[to++] === COMMA) commas++;
    while (from > start && classAt(bytes, from - 1)) if (bytes[--from] === COMMA) commas++;
    const endsText = isOpen && to === end;
    if (commas >= SHORTEST - 1) {
      const resume = searchRun(known, text, from, to, matches);
      if (endsText) resumeAt = resume;
    } else if (endsText) resumeAt = Math.max(from, end - (commas + 1) * WIDEST_GAP);
    sample = previousSample(bytes, start, from - STRIDE);
  }
  return resumeAt;
}

/** Where four bytes could be part of a list. Four digits could not, which spares the timestamps of log lines. */
function previousSample(bytes: Uint8Array, start: number, sample: number): number {
  for (; sample >= start; sample -= STRIDE) {
    const shared =
      classAt(bytes, sample) & classAt(bytes, sample + 1) & classAt(bytes, sample + 2) & classAt(bytes, sample + 3);
    if (shared !== 1) continue;
    // A list goes on for six more bytes on one side at least.
    if ((sample >= 6 && classAt(bytes, sample - 6)) || (sample + 9 < bytes.length && classAt(bytes, sample + 9))) break;
  }
  return sample;
}

/** Searches a run of list characters, and gives the place from which its last list may still become a match. */
function searchRun(known: Fingerprints, text: Text, from: number, to: number, matches: Match[]): number {
  let resumeAt = to;
  for (const items of listsIn(text.bytes, from, to)) {
    const last = items.at(-1) as Item;
    const isOpen = text.isOpen && to === text.end && to - last.end <= WIDEST_GAP;
    const isCut = isOpen || (to - last.end <= WIDEST_GAP && isElided(text, to));
    const found: Match[] = [];
    const values = Uint8Array.from(items, ({ value }) => value);
    search(known, textOf(values, isCut), 0, found);
    // The last number may lack digits still, or turn out to be an index.
    if (isOpen && last.end === to) search(known, textOf(values.subarray(0, -1), true), 0, found);
    values.fill(0);
    if (isOpen) resumeAt = Math.min(resumeAt, (items[Math.max(0, items.length - SHORTEST)] as Item).start);
    for (const match of found) {
      const { start } = items[match.start] as Item;
      const goesOn = isOpen && match.unfinished !== undefined;
      if (goesOn) resumeAt = Math.min(resumeAt, start);
      if (match.end === match.start) continue;
      const end = goesOn && match.end >= items.length - 1 ? last.end : (items[match.end - 1] as Item).end;
      matches.push({ start, end, needsQuotes: !goesOn && isJsonValue(text, (items[0] as Item).start) });
    }
  }
  return resumeAt;
}

/** The sequences of numbers up to 255 with commas between them. Indexes in quotes, and colours, are passed over. */
function* listsIn(bytes: Uint8Array, from: number, to: number): Generator<Item[]> {
  let items: Item[] = [];
  let hasComma = false;
  for (let at = from; at < to;) {
    if (!isDigit(bytes[at])) {
      if (bytes[at++] === COMMA) hasComma = true;
      continue;
    }
    const start = at;
    let value = 0;
    while (at < to && isDigit(bytes[at])) value = value * 10 + (bytes[at++] as number) - ZERO;
    if (bytes[start - 2] === ESCAPE && (at === to || bytes[at] === COLOUR_END)) continue;
    if (isIndex(bytes, start, at, to)) continue;
    if (items.length && (!hasComma || value > 255)) {
      yield items;
      items = [];
    }
    if (value <= 255) items.push({ start, end: at, value });
    hasComma = false;
  }
  if (items.length) yield items;
}

function isIndex(bytes: Uint8Array, start: number, end: number, to: number): boolean {
  let after = end;
  while (after < to && bytes[after] === BACKSLASH) after++;
  return bytes[start - 1] === QUOTE && (after === to || bytes[after] === QUOTE);
}

/** Whether the list whose first number is at `first` is part of JSON, and not of a string or of `util.inspect`'s text. */
function isJsonValue({ bytes, start }: Text, first: number): boolean {
  let before = first - 1;
  while (before > start && (bytes[before] as number) <= 0x20) before--;
  const opensArray = bytes[before] === BRACKET;
  const followsKey = (at: number): boolean => bytes[at] === COLON && bytes[at - 1] === QUOTE;
  const isJson = opensArray
    ? before === first - 1 || followsKey(before - 1) || followsKey(before - 2)
    : followsKey(before);
  let isInString = false;
  for (let at = Math.max(start, bytes.lastIndexOf(NEWLINE, first)); isJson && at < first; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === QUOTE) isInString = !isInString;
  }
  return isJson && !isInString;
}
