// The spellings of a text: escaped, percent-encoded, and in the encodings of V8's strings.

import { attempt } from "../attempt.js";
import { encoder } from "../bytes.js";
import { IS_WIDE, MARGIN, SHORTEST, type Spelling } from "../scan/fingerprints.js";
import { scaled } from "./byte-spellings.js";

const SHORT_ESCAPES: Partial<Record<string, string>> = {
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\f": "\\f",
  "\r": "\\r",
  "\\": "\\\\",
};

function hexOf(character: string): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** As `JSON.stringify` escapes it, and `util.inspect`, whose choice of quotes depends on the text around it. */
function escaped(text: string): string[] {
  const inspected = text.replace(/[\p{Cc}\p{Cs}\\]/gu, (character) => {
    const code = hexOf(character);
    return SHORT_ESCAPES[character] ?? (code.length > 2 ? `\\u${code.toLowerCase()}` : `\\x${code}`);
  });
  return [JSON.stringify(text).slice(1, -1), inspected, inspected.replaceAll("'", "\\'")];
}

/** Each part of a URL encodes other characters, and hosts differ, so the host's own `URL` is asked. */
function inUrls(text: string): string[] {
  // The letters keep the parser from trimming the text, and mark it.
  const marked = `x${text}x`;
  const unmark = (part: string): string => part.slice(part.indexOf("x") + 1, -1);
  const assigned = (["password", "pathname", "search", "hash"] as const).map((part) => {
    const url = new URL("http://h/");
    url[part] = marked;
    return url[part];
  });
  const parsed = ["http://h/", "http://h/?"].map((base) => new URL(base + marked).href);
  // Dot segments can take the first mark with them, and leave too little of the text to tell it by.
  return [...assigned, ...parsed].map(unmark).filter((spelling) => spelling.length >= text.length);
}

function percentEncoded(text: string): string[] {
  const form = new URLSearchParams({ "": text }).toString().slice("=".length);
  // These two refuse a lone surrogate, so such a text has no spelling of theirs.
  const [component = form, whole = form] = attempt(() => [encodeURIComponent(text), encodeURI(text)])?.value ?? [];
  const strict = component.replace(/[!'()*]/g, (character) => `%${hexOf(character)}`);
  const axios = component.replace(/%(?:3A|24|2C)/g, decodeURIComponent).replaceAll("%20", "+");
  return [form, component, whole, strict, axios, ...inUrls(text)];
}

/** The spellings that differ from the text. */
function rewritings(text: string): Set<string> {
  if (/^[\w.-]*$/.test(text)) return new Set();
  const once = new Set([...escaped(text), ...percentEncoded(text)]);
  const spellings = new Set([...once, ...[...once].flatMap(escaped)]);
  spellings.delete(text);
  return spellings;
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** UTF-16 and Latin-1, in which `v8.serialize` writes a string, as for the messages of `node --test`. */
function* serialized(text: string, harmless: number): Generator<Spelling> {
  const units = new Uint16Array(text.length).map((_, index) => text.charCodeAt(index));
  if (units.some((unit) => unit > 0x7f) && units.every((unit) => unit <= 0xff)) {
    yield { bytes: new Uint8Array(units), ...scaled(harmless, 1) };
  }
  const telling = 2 * Math.max(SHORTEST, harmless + MARGIN);
  yield { bytes: new Uint8Array(units.buffer), form: IS_WIDE, harmless: 2 * harmless, telling };
}

/** The first `harmless` characters of the text are no secret. The caller wipes each spelling. */
export function* textSpellings(text: string, harmless: number): Generator<Spelling> {
  yield* serialized(text, harmless);
  const beginning = text.slice(0, harmless);
  const beginnings = [beginning, ...rewritings(beginning)];
  for (const spelling of rewritings(text)) {
    const shared = Math.max(...beginnings.map((other) => sharedLength(spelling, other)));
    yield { bytes: encoder.encode(spelling), ...scaled(encoder.encode(spelling.slice(0, shared)).length, 1) };
  }
}
