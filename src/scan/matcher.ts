// Finds values as the guard does, and says whose they are.

import { encoder } from "../guard/bytes.js";
import { Fingerprints, SHORTEST } from "../guard/scan/fingerprints.js";
import { Redactor } from "../guard/scan/redactor.js";
import { byteSpellings } from "../guard/values/byte-spellings.js";
import { isOrdinary } from "../guard/values/looks.js";
import { piecesOf, type Piece } from "../guard/values/parts.js";
import { textSpellings } from "../guard/values/text-spellings.js";

export interface Find {
  readonly line: number;
  readonly variable: string;
  /** Whether all that was found is a plain word, such as the password `postgres`, which may mean something else. */
  readonly isPlainWord: boolean;
}

interface Wanted extends Omit<Find, "line"> {
  readonly pieces: readonly Piece[];
  redactor?: Redactor;
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const NEWLINE = 0x0a;
/** The most bytes that a spelling takes for one of the value: a list of numbers, each on an indented line, in UTF-16. */
const MOST_GROWTH = 32;

function redactorFor(pieces: readonly Piece[]): Redactor {
  const known = new Fingerprints();
  for (const { text, harmless } of pieces) {
    const harmlessBytes = encoder.encode(text.slice(0, harmless)).length;
    for (const spelling of [...byteSpellings(encoder.encode(text), harmlessBytes, 0), ...textSpellings(text, harmless)])
      if (spelling.bytes.length >= SHORTEST) known.add(spelling);
  }
  return new Redactor(known);
}

function countLines(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

/** The lines on which the mask changes something. Of a value of several lines, only the first. */
function maskedLines(bytes: Uint8Array, masked: Uint8Array, firstLine: number): number[] {
  const lines: number[] = [];
  for (let at = 0, line = firstLine; at < bytes.length; at++) {
    if (bytes[at] !== masked[at] && bytes[at - 1] === masked[at - 1] && lines.at(-1) !== line) lines.push(line);
    if (bytes[at] === NEWLINE) line++;
  }
  return lines;
}

/** Joins chunks until they have `size` bytes, so that a long overlap is not searched again for each small one. */
async function* inBatches(chunks: Chunks, size: number): AsyncIterable<Uint8Array> {
  const batch: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    batch.push(chunk);
    length += chunk.length;
    if (length < size) continue;
    yield Buffer.concat(batch.splice(0));
    length = 0;
  }
  if (length) yield Buffer.concat(batch);
}

export class Matcher {
  readonly #wanted: readonly Wanted[];
  /** Most files have no value, so one pass looks for all, and each variable gets its own only after a find. */
  readonly #any: Redactor;
  readonly #overlap: number;

  constructor(byVariable: ReadonlyMap<string, readonly string[]>, { plainWords }: { plainWords: boolean }) {
    this.#wanted = [...byVariable].flatMap(([variable, values]) => {
      const all = values.flatMap(piecesOf).filter(({ text }) => Buffer.byteLength(text) >= SHORTEST);
      return (plainWords ? [false, true] : [false])
        .map((isPlainWord) => ({
          variable,
          isPlainWord,
          pieces: all.filter(({ text }) => isOrdinary(text) === isPlainWord),
        }))
        .filter(({ pieces }) => pieces.length);
    });
    const pieces = this.#wanted.flatMap((wanted) => wanted.pieces);
    this.#any = redactorFor(pieces);
    this.#overlap = MOST_GROWTH * pieces.reduce((most, { text }) => Math.max(most, Buffer.byteLength(text)), 0);
  }

  /** For what is printed, as a file may be named after a value. */
  redact(text: string): string {
    return this.#any.redact(text);
  }

  /** Each chunk is searched with the end of those before it, so a file of any size takes little memory. */
  async findIn(chunks: Chunks): Promise<Find[]> {
    const finds = new Map<string, Find>();
    let [kept, line]: [Uint8Array, number] = [new Uint8Array(), 1];
    for await (const chunk of inBatches(chunks, this.#overlap)) {
      const bytes = kept.length ? Buffer.concat([kept, chunk]) : chunk;
      for (const find of this.#findInWindow(bytes, line)) {
        const key = `${find.line} ${find.variable}`;
        if (!finds.has(key) || !find.isPlainWord) finds.set(key, find);
      }
      const passed = Math.max(0, bytes.length - this.#overlap);
      line += countLines(bytes.subarray(0, passed));
      kept = bytes.subarray(passed);
    }
    return [...finds.values()].sort((a, b) => a.line - b.line);
  }

  #findInWindow(bytes: Uint8Array, firstLine: number): Find[] {
    if (this.#any.redact(bytes) === bytes) return [];
    return this.#wanted.flatMap((wanted) => {
      const { variable, isPlainWord } = wanted;
      const masked = (wanted.redactor ??= redactorFor(wanted.pieces)).redact(bytes);
      return masked === bytes
        ? []
        : maskedLines(bytes, masked, firstLine).map((line) => ({ line, variable, isPlainWord }));
    });
  }
}

export function describeFind(path: string, { line, variable, isPlainWord }: Find): string {
  const doubt = isPlainWord ? " It is a plain word, which may mean something else there." : "";
  return `${path}:${line} has the value of ${variable}.${doubt}`;
}
