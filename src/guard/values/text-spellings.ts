// The escaped and percent-encoded spellings of a text.

import { attempt } from "../attempt.js";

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
export function textSpellings(text: string): Set<string> {
  if (/^[\w.-]*$/.test(text)) return new Set();
  const once = new Set([...escaped(text), ...percentEncoded(text)]);
  const spellings = new Set([...once, ...[...once].flatMap(escaped)]);
  spellings.delete(text);
  return spellings;
}
