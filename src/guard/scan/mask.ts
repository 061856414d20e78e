// Writes the masks over what was found. The text keeps its length, its encoding and, if it is JSON, its syntax.

import { copyOfBytes, decoder, type Chunk } from "../bytes.js";
import { IS_JSON, IS_WIDE } from "./fingerprints.js";
import { afterShownEscape, isNumeric, maskJsonText, maskNumber, numberAround } from "./json-masks.js";
import { advance, AT_LINE_START, continuesEscape, IN_STRING, type Place } from "./json-place.js";
import type { Span, Text } from "./text.js";

const [QUOTE, STAR, BACKSLASH] = [0x22, 0x2a, 0x5c];

const LONGEST_ESCAPE = "\\u0000".length;

function isInsideCharacter(byte: number | undefined): boolean {
  return ((byte as number) & 0xc0) === 0x80;
}

function isJson({ flags = 0 }: Span): boolean {
  return (flags & IS_JSON) !== 0;
}

/** Masks spans in the order of their starts. */
class Masker {
  /** Nothing before this place can be changed any more. */
  #done: number;
  /** How far the text has been read as JSON. Few masks need that, and those before keep it valid. */
  #readTo: number;
  #place: Place;

  constructor(
    readonly text: Text,
    readonly seam: number,
    place: Place,
    readonly isString: boolean,
  ) {
    this.#done = this.#readTo = seam;
    this.#place = place;
  }

  mask(span: Span): void {
    const start = Math.max(span.start, this.#done);
    if (start >= span.end) return;
    if (span.needsQuotes) return this.#maskList(span, start);
    if ((span.flags ?? 0) & IS_WIDE) return this.#maskWide(start, span.end);
    // A list says for itself whether it needs quotes.
    const mayBeNumber = span.needsQuotes === undefined && isNumeric(this.text, start, span.end);
    if (!mayBeNumber || !this.#maskNumber(start, span.end)) this.#maskText(start, span.end);
  }

  #placeAt(at: number): Place {
    this.#place = advance(this.#place, this.text.bytes, this.#readTo, at);
    this.#readTo = at;
    return this.#place;
  }

  /** Says whether it is a number of JSON. */
  #maskNumber(start: number, end: number): boolean {
    const place = this.#placeAt(start);
    const number = numberAround(this.text, { start, end }, place);
    if (!number) return false;
    // Its mask may start before the place that has been read to.
    this.#placeAt(number.end);
    maskNumber(this.text, number, place, this.#done);
    this.#done = number.end;
    return true;
  }

  #maskText(from: number, to: number): void {
    const { bytes, end } = this.text;
    if (this.#mayBeInEscape(from) || this.#mayBeInEscape(to)) ({ start: from, end: to } = this.#wholeEscapes(from, to));
    // Half a character would decode to another number of bytes.
    while (this.isString && from > this.seam && isInsideCharacter(bytes[from])) from--;
    while (this.isString && to < end && isInsideCharacter(bytes[to])) to++;
    bytes.fill(STAR, from, to);
    this.#done = to;
  }

  #mayBeInEscape(at: number): boolean {
    const { bytes, start } = this.text;
    for (let before = Math.max(start, at - LONGEST_ESCAPE + 1); before < at; before++) {
      if (bytes[before] === BACKSLASH) return true;
    }
    return false;
  }

  /** Half an escape would break a string of JSON. */
  #wholeEscapes(from: number, to: number): Span {
    const { bytes, end } = this.text;
    const place = this.#placeAt(from);
    while (place & IN_STRING && to < end && continuesEscape(this.#placeAt(to), bytes, to)) to++;
    this.#placeAt(to);
    if (!continuesEscape(place, bytes, from)) return { start: from, end: to };
    for (let start = from - 1; start >= this.#done; start--) if (bytes[start] === BACKSLASH) return { start, end: to };
    return { start: this.#done === this.seam ? afterShownEscape(this.text, from, place) : from, end: to };
  }

  #maskWide(from: number, to: number): void {
    const { bytes } = this.text;
    for (let at = from; at < to; at++) if (bytes[at]) bytes[at] = STAR;
    this.#done = to;
  }

  #maskList(span: Span, from: number): void {
    const { bytes } = this.text;
    bytes.fill(STAR, from, span.end);
    // A span that overlaps the one before it lengthens that one's string.
    if (from === span.start) bytes[from] = QUOTE;
    else if (from > this.seam && bytes[from - 1] === QUOTE) bytes[from - 1] = STAR;
    if (span.start >= this.seam) bytes[span.end - 1] = QUOTE;
    this.#done = span.end;
  }
}

/**
 * Builds the masked chunk from the text, whose new part starts at `seam` and `place`, and clears the text. A slice of a
 * string would keep all of it alive.
 */
export function masked<C extends Chunk>(chunk: C, text: Text, seam: number, place: Place, found: Span[]): C {
  const { bytes, start, end } = text;
  const isString = typeof chunk === "string";
  const spans = found.filter((span) => span.end > Math.max(span.start, seam)).sort((a, b) => a.start - b.start);
  const masker = new Masker(text, seam, place, isString);
  for (const span of spans) if (!isJson(span)) masker.mask(span);
  // These come last, as they pass over names, in which another value may stand.
  for (const span of spans.filter(isJson)) {
    const goesOn = span.isResumed === true || span.start < seam;
    maskJsonText(text, Math.max(span.start, seam), span.end, goesOn ? place : AT_LINE_START);
  }
  let result: Chunk = chunk;
  if (spans.length) {
    result = isString ? decoder.decode(bytes.subarray(seam, end)) : copyOfBytes(chunk);
    if (typeof result !== "string") result.set(bytes.subarray(seam, end));
  }
  bytes.fill(0, start, end);
  return result as C;
}
