// Tells from what stands around a name whether it is a field, and in which form, or a word in prose.

import { isRandom } from "../values/looks.js";
import { SHORTEST_SUFFIX } from "./names.js";
import { after, type ValueReader } from "./values.js";

export interface Name {
  /** Of the part that means a credential. */
  readonly start: number;
  readonly suffix: string;
  readonly separator: string;
}

const LONGEST_NAME = 128;
const HEADERS = /^(?:authorization|cookie)$/i;
const SCHEME = /(?:Bearer|Basic|Digest|Negotiate|token) \S/iy;
const SCHEME_AND_WORD = /(?:Bearer|Basic|Digest|Negotiate|token) [\w.~+/=-]+/iy;
const TOKEN = /[\w.~+/=-]+/y;
/** What `util.inspect` prints of a value that is none, or that it does not show. */
const NO_VALUE = /(?:undefined|null|true|false|(?:RT)?Secret<.*>)(?=[\s,&;"\\\p{Cc}]|$)/uy;
/** The rest of a line, by the quote that it stands within. A line may be part of a string, and then ends in an escape. */
const LINES: Partial<Record<string, RegExp>> = {
  "": /(?:[^\\\p{Cc}]|\\[^rn\p{Cc}])+/uy,
  "'": /(?:[^'"\\\p{Cc}]|\\[^rn\p{Cc}])+/uy,
  '"': /(?:[^"\\\p{Cc}]|\\[^rn\p{Cc}])+/uy,
  '\\"': /(?:[^"\\\p{Cc}]|\\[^rn"\p{Cc}])+/uy,
};
const IN_QUERY = /(?:[^ &#"'<>\\\p{Cc}]|\\\/|'(?=\w))+/uy;
const IN_SETTING = /(?:[^ &;,"'<>\\\p{Cc}]|\\\/|[',](?=\w))+/uy;

function startOfName(text: string, { start }: Name): number {
  const first = Math.max(0, start - LONGEST_NAME);
  while (start > first && /[\w$.%[-]/.test(text[start - 1] as string)) start--;
  return start;
}

/** The character before a name and its indentation. A line's start gives a newline. */
function leadOf(text: string, start: number): string {
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return text[start - 1] ?? "\n";
}

function isWholeWord(text: string, { start, suffix }: Name): boolean {
  if (suffix.length >= SHORTEST_SUFFIX) return true;
  const [last, first] = [text.charAt(start - 1), suffix.charAt(0)];
  return !/[a-z]/i.test(last) || (/[a-z]/.test(last) && /[A-Z]/.test(first)) || text[start - 2] === "\\";
}

/** In prose, only a text that looks like a credential is one. */
function readInProse(reader: ValueReader): void {
  const { text } = reader;
  if (text[reader.at] === "'") reader.at++;
  const pattern = after(SCHEME, text, reader.at) ? SCHEME_AND_WORD : TOKEN;
  const word = text.slice(reader.at, after(pattern, text, reader.at) ?? reader.at).replace(/^\w+ /, "");
  if (isRandom(word) || (pattern !== TOKEN && /[^a-z.]/.test(word))) reader.take(pattern);
}

/** A header line, or a line of YAML. `quote` is that of a string which it starts. */
function readLine(reader: ValueReader, isHeader: boolean, quote: string): void {
  const { text, at } = reader;
  const line = LINES[quote || (reader.isInString ? '"' : "")] as RegExp;
  const value = text.slice(at, after(line, text, at) ?? at).trimEnd();
  const isProse = value.includes(" ") ? !after(SCHEME, text, at) : quote !== "" && /^[a-z]+$/.test(value);
  if (isProse && !isHeader) readInProse(reader);
  else reader.take(line);
}

function readAfterColon(reader: ValueReader, name: Name, nameEnd: number): void {
  const { text } = reader;
  const start = startOfName(text, name);
  const lead = leadOf(text, start);
  // An empty header is followed by the next.
  if (text.slice(nameEnd, reader.at).includes("\n")) return;
  const quote = /\\?["']$/.exec(text.slice(Math.max(0, start - 2), start))?.[0].replace("\\'", "'") ?? "";
  // A backslash is that of an escaped newline, and curl marks its lines with arrows.
  const startsLine = "\n\r\\<>".includes(lead);
  if (!startsLine && !quote && !"{,".includes(lead)) return readInProse(reader);
  if (!quote && (reader.string() || readContainer(reader, name) || (!startsLine && reader.scalar()))) return;
  if (!startsLine && !quote) return readInProse(reader);
  readLine(reader, HEADERS.test(name.suffix) || text.slice(start, nameEnd).includes("-"), quote);
}

/** Such an object has harmless members too, and the others have names of their own. */
function readContainer(reader: ValueReader, { suffix }: Name): boolean {
  return suffix.toLowerCase() !== "credentials" && reader.container();
}

function readAfterEquals(reader: ValueReader, name: Name, nameEnd: number): void {
  const { text } = reader;
  const lead = text.charAt(startOfName(text, name) - 1);
  if (reader.at > nameEnd && /\s/.test(text.charAt(nameEnd))) return;
  if (text[reader.at] === "=") return;
  if (lead === "?" || lead === "&") return void reader.take(IN_QUERY);
  // A quote may end a text that ends with the name.
  const isQuoted = /^\\*["'][^\s,)\]}]/.test(text.slice(reader.at, reader.at + 8));
  if (!isQuoted || !reader.string()) reader.take(IN_SETTING);
}

/** A list of names and values in turn, as `rawHeaders` is. Any other list of names must stay. */
function readPair(reader: ValueReader, { suffix, start }: Name): void {
  const { text, masks } = reader;
  if (!reader.string()) return;
  const value = text.slice(masks[0]?.start, masks[0]?.end);
  const isValue = HEADERS.test(suffix)
    ? /[ =]|^.{16}/.test(value)
    : text.slice(start - 1, start + suffix.length).includes("-") && isRandom(value);
  if (!isValue) masks.length = 0;
}

/** Has the reader, which stands after the name and its separator, read the value. `nameEnd` is after those. */
export function readField(reader: ValueReader, name: Name, nameEnd: number): void {
  const { text, quote } = reader;
  if (!isWholeWord(text, name) || after(NO_VALUE, text, reader.at)) return;
  if (name.separator === ",") return quote ? readPair(reader, name) : undefined;
  if (name.separator === "=") return quote ? undefined : readAfterEquals(reader, name, nameEnd);
  if (quote) return void (reader.scalar() || readContainer(reader, name));
  if (name.separator === ":") readAfterColon(reader, name, nameEnd);
}
