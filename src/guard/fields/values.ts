// Reads the value of a field as JSON or `util.inspect` writes it, and says what to mask. Only what is inside quotes, and
// numbers, are masked, so JSON stays valid.

import { COLOUR } from "./names.js";

export interface Mask {
  readonly start: number;
  readonly end: number;
  /** It is a number of JSON, whose strings have this quote. */
  readonly quote?: string;
}

const GAP = new RegExp(String.raw`\s*${COLOUR}`, "y");
const OPENER = /\\*["'`]/y;
/** `util.inspect` breaks a string at its newlines. */
const CONTINUATION = new RegExp(String.raw`${COLOUR} \+(?:\n|\\n) *${COLOUR}`, "y");
const NUMBER = /-?\d[\d.eE+-]*(?=n?(?:[\s,}\]\\\p{Cc}]|$))/uy;
const BUFFER = /<Buffer(?: [\da-f]{1,2})+/y;
const CONTAINER = /(?:\[Object: null prototype\] |[A-Z]\w*(?:\(\d+\))? )?[[{]/y;
const AFTER_KEY = new RegExp(String.raw`${COLOUR}(?: ?:| =>|$)`, "y");
const WORD = /\p{Cc}\[\d+m|[\w$.-]+(?:\(\d+\))?/uy;
/** The names whose values only say what kind of record it is. */
const KIND = /\b(?:type|kind)\\*["']?: ?$/;

/** The place after what a sticky pattern matches at `at`. */
export function after(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export function backslashesBefore(text: string, at: number): number {
  let start = at;
  while (text[start - 1] === "\\") start--;
  return at - start;
}

export class ValueReader {
  readonly masks: Mask[] = [];
  /** How far it has read. */
  at: number;

  /** `quote` is that of the field's name, and `isInString` says that the field stands within a string of JSON. */
  constructor(
    readonly text: string,
    at: number,
    readonly quote: string,
    readonly isInString: boolean,
  ) {
    this.at = after(GAP, text, at) ?? at;
  }

  /** Masks as far as a sticky pattern matches. */
  take(pattern: RegExp, skipped = 0, quote?: string): boolean {
    const end = after(pattern, this.text, this.at);
    if (end === undefined) return false;
    this.masks.push({ start: this.at + skipped, end, quote });
    this.at = end;
    return true;
  }

  /** Each of these says whether there is such a value. */
  scalar(): boolean {
    if (this.string()) return true;
    const quote = this.quote.endsWith('"') ? this.quote : undefined;
    return this.take(NUMBER, 0, quote) || this.take(BUFFER, "<Buffer ".length);
  }

  string(): boolean {
    if (!this.#piece()) return false;
    for (let next; (next = after(CONTINUATION, this.text, this.at));) {
      this.at = next;
      if (!this.#piece()) break;
    }
    return true;
  }

  /** Masks the values within an array or an object, and leaves its keys. */
  container(): boolean {
    const { text } = this;
    const start = after(CONTAINER, text, this.at);
    if (start === undefined) return false;
    const open = [text[(this.at = start) - 1]];
    while (open.length && this.at < text.length) {
      if (this.#member(open.at(-1) === "{")) continue;
      const character = text[this.at] as string;
      // A bracket in prose may never be closed.
      if (character === '"' || (character === "\n" && /[^\s\]}]/.test(text.charAt(this.at + 1)))) break;
      if ("[{".includes(character)) open.push(character);
      else if ("]}".includes(character)) open.pop();
      this.at = after(WORD, text, this.at) ?? this.at + (character === "\\" && this.isInString ? 2 : 1);
    }
    return true;
  }

  #member(isInObject: boolean): boolean {
    const { text, masks, at: start } = this;
    const count = masks.length;
    if (!this.scalar()) return false;
    const before = text.slice(Math.max(0, start - 12), start);
    const isKey =
      isInObject && !/(?::|=>)\s*(?:\p{Cc}\[\d+m)?$/u.test(before) && after(AFTER_KEY, text, this.at) !== undefined;
    if (isKey || KIND.test(before)) masks.length = count;
    return true;
  }

  #piece(): boolean {
    const { text } = this;
    const start = after(OPENER, text, this.at);
    if (start === undefined) return false;
    const [quote, depth] = [text[start - 1] as string, start - 1 - this.at];
    // That is the end of the string around the field.
    if (this.isInString && quote === '"' && depth % 2 === 0) return false;
    // Each level of quoting doubles the backslashes.
    const period = quote === '"' && depth ? 2 * depth + (depth % 2 ? 2 : 2 * depth) : this.isInString ? 4 : 2;
    let end = start;
    for (; end < text.length && text[end] !== "\n"; end++) {
      if (text[end] !== quote && text[end] !== '"') continue;
      const count = backslashesBefore(text, end);
      if (text[end] === quote && count % period === depth % period) {
        this.masks.push({ start, end: end - depth });
        this.at = end + 1;
        return true;
      }
      if (this.isInString && text[end] === '"' && count % 2 === 0) break;
    }
    this.masks.push({ start, end: (this.at = end) });
    return true;
  }
}
