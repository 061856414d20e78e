// Masks the values of fields in one chunk. Bytes are read as Latin-1, so that a place is the same in both.

import { copyOfBytes, encoder, type Chunk } from "../bytes.js";
import type { Written } from "../scan/redactor.js";
import { readField } from "./forms.js";
import { patternOf, SHORTEST_SUFFIX } from "./names.js";
import { backslashesBefore, ValueReader, type Mask } from "./values.js";

/** How much of a line that goes on is read again with the next write. */
const CONTEXT = 192;
/** The most that is kept of a field that goes on. */
const LONGEST_FIELD = 2 ** 16;
/** The end of a write may yet turn out to close a string, or to be an escape, so it is never masked. */
const OPEN_ESCAPE = /(\\+)(u[\da-f]{0,3})?$/i;
/** What may stand between a value and more of it. */
const MAY_GO_ON = /^(?:\\*|\p{Cc}?\[?\d*m? ?\+?\n?)$/u;

function textOf(chunk: Chunk): string {
  if (typeof chunk === "string") return chunk;
  if (typeof Buffer === "function") return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString("latin1");
  return Array.from(chunk, (byte) => String.fromCharCode(byte)).join("");
}

/** Says for places in rising order whether they are within double quotes on their line. */
class Quotes {
  #at = 0;
  #isInString = false;

  constructor(readonly text: string) {}

  isInString(to: number): boolean {
    const part = this.text.slice(this.#at, to);
    const lineStart = part.lastIndexOf("\n") + 1;
    if (lineStart) this.#isInString = false;
    for (let at = part.indexOf('"', lineStart); at >= 0; at = part.indexOf('"', at + 1)) {
      if (backslashesBefore(this.text, this.#at + at) % 2 === 0) this.#isInString = !this.#isInString;
    }
    this.#at = to;
    return this.#isInString;
  }
}

/** The part of the text from `from` on, after a start that puts a reader in the same state. */
function carried(text: string, from: number): string {
  const lineStart = from ? text.lastIndexOf("\n", from - 1) + 1 : 0;
  const cut = from - CONTEXT - backslashesBefore(text, from - CONTEXT);
  const start = cut > lineStart ? (new Quotes(text).isInString(cut) ? '"~ ' : "~ ") : "";
  const rest = start + text.slice(Math.max(cut, lineStart));
  if (rest.length < 2 * CONTEXT) return rest;
  const shortened = rest.replace(/([\w+/=.-]{48})[\w+/=.-]+/g, "$1");
  return shortened.length > LONGEST_FIELD ? "" : shortened;
}

/** Nearly every value is a whole string of JSON, which needs no reader. Gives 0 for any other. */
function endOfPlainString(text: string, at: number): number {
  const end = text[at] === '"' ? text.indexOf('"', at + 1) : -1;
  return end > 0 && text[end - 1] !== "\\" && text.indexOf("\n", at) > end ? end : 0;
}

/** The first place that can be masked in the new part of the text. */
function firstMaskable(text: string, seam: number): number {
  const [, slashes = "", digits = ""] = OPEN_ESCAPE.exec(text.slice(0, seam)) ?? [];
  if (slashes.length % 2 === 0) return seam;
  return seam - digits.length + (text[seam - digits.length] === "u" ? "u0000".length : 1);
}

/** `isWhole` says that the mask covers all of its value. */
function maskOf(value: string, byteLength: number, quote: string | undefined, isWhole: boolean): string {
  if (quote === undefined) return "*".repeat(byteLength);
  const stars = byteLength - 2 * quote.length;
  return isWhole && stars > 0 ? quote + "*".repeat(stars) + quote : value.replace(/\d/g, "9");
}

function masked<C extends Chunk>(chunk: C, text: string, masks: readonly Mask[], isOpen: boolean): C {
  const seam = text.length - chunk.length;
  const last =
    isOpen && !text.endsWith("\n") ? text.length - (OPEN_ESCAPE.exec(text.slice(-32))?.[0].length ?? 0) : text.length;
  const first = seam && firstMaskable(text, seam);
  let [output, done] = ["", seam];
  for (const mask of masks) {
    const [start, end] = [Math.max(mask.start, first, done), Math.min(mask.end, last)];
    if (start >= end) continue;
    const value = text.slice(start, end);
    const byteLength =
      typeof chunk === "string" && /[^\0-\x7f]/.test(value) ? encoder.encode(value).length : value.length;
    const isWhole = start === mask.start && !(isOpen && end === text.length);
    output += text.slice(done, start) + maskOf(value, byteLength, mask.quote, isWhole);
    done = end;
  }
  if (done === seam) return chunk;
  if (typeof chunk === "string") return (output + text.slice(done)) as C;
  const copy = copyOfBytes(chunk);
  for (let at = 0; at < output.length; at++) copy[at] = output.charCodeAt(at);
  return copy as C;
}

export class Fields {
  readonly #names = new Set<string>();
  #pattern = patternOf([]);

  add(names: readonly string[]): void {
    for (const name of names) this.#names.add(name);
    this.#pattern = patternOf(this.#names);
  }

  /** For a text that is whole. */
  redact<C extends Chunk>(chunk: C): C {
    const text = textOf(chunk);
    const masks: Mask[] = [];
    this.#search(text, masks);
    return masks.length ? masked(chunk, text, masks, false) : chunk;
  }

  /** Masks what a search for values has left. `before` is what the last write carried over. */
  write<C extends Chunk>(written: Written<C>, before = ""): Written<C> {
    const { output: chunk, byteLength, progress } = written;
    const text = before + textOf(chunk);
    const masks: Mask[] = [];
    const from = this.#search(text, masks);
    const carry = from === text.length && text.endsWith("\n") ? "" : carried(text, from);
    if (!masks.length && !carry) return written;
    const output = masks.length ? masked(chunk, text, masks, true) : chunk;
    return { output, byteLength, progress: carry ? { ...progress, carry } : progress };
  }

  /** Gives the start of a field that may go on, or else the end of the text. */
  #search(text: string, masks: Mask[]): number {
    const pattern = this.#pattern;
    let quotes: Quotes | undefined;
    let from = text.length;
    pattern.lastIndex = 0;
    for (let match; (match = pattern.exec(text));) {
      const { 1: suffix = "", 2: quote = "", 3: separator = "", index: start } = match;
      const nameEnd = pattern.lastIndex;
      const plainEnd =
        quote === '"' && separator === ":" && suffix.length >= SHORTEST_SUFFIX ? endOfPlainString(text, nameEnd) : 0;
      if (plainEnd) {
        masks.push({ start: nameEnd + 1, end: (pattern.lastIndex = plainEnd), quote: undefined });
        continue;
      }
      // A plain quote after a name closes it.
      const isInString = quote !== '"' && (quotes ??= new Quotes(text)).isInString(nameEnd);
      const reader = new ValueReader(text, nameEnd, quote, isInString);
      readField(reader, { start, suffix, separator }, nameEnd);
      for (const mask of reader.masks) masks.push(mask);
      if (text.length - reader.at < 16 && MAY_GO_ON.test(text.slice(reader.at))) from = Math.min(from, start);
      if (reader.masks.length) pattern.lastIndex = reader.at;
    }
    return from;
  }
}
