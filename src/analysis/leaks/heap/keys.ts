// The keys under which an object has its parts. A key is a name, and may have marks after it that a read ignores.
// Names in brackets are the analysis's own.

import { KEYS } from "../../flow/graph.js";

/** Where a write goes whose name is not known, and one whose position is not known. */
export const UNKNOWN_NAME = "*";
export const UNKNOWN_INDEX = "(element)";
/** What a read asks for whose name is not known, and one that iterates. */
export const ANY_PROPERTY = "(any property)";
export const ANY_ELEMENT = "(any element)";

/** A variable that closures share is an object with this one key. */
export const CONTENT = "(content)";
export const CLASS = "(class)";
export const RESOLVED = "(resolved)";
export const REJECTED = "(rejected)";
/** What a promise's unfinished work still uses. */
export const IN_USE = "(in use)";
/** The objects that a copy stands for. */
export const ORIGINALS = "(originals)";
/** What a proxy stands for, or the promise or the stream that a function such as `resolve` acts on. */
export const TARGET = "(target)";
export const PROXY_HANDLER = "(proxy handler)";
/** Where a client keeps a value that it prints, but that no known property gives. */
export const INSIDE = "(inside)";

/** Families of keys. The name `*` in one stands for any of its names. */
export const ENTRY = "(entry) ";
export const HEADER = "(header) ";
/** An entry whose key has the secret that is in its value. */
export const SECRET_ENTRY = "(secret entry) ";
export const LISTENERS = "(listeners) ";
export const EMITTED = "(emitted) ";
export const CAPTURED = "(captured) ";

const MARK = "\0";
/** Printing skips it. */
export const HIDDEN = `${MARK}hidden`;
export const GETTER = `${MARK}getter`;
export const SETTER = `${MARK}setter`;
/** On `*`: it really is under every name, as the parts of a secret object are. */
export const EVERY_NAME = `${MARK}every name`;
/** On a part of an error. The name of the package that threw it follows. */
export const ERROR_OF = `${MARK}error of `;
/** On the value of a `[key, value]` pair. That key follows, so this mark comes last. */
export const PAIRED_WITH = `${MARK}paired with `;
/** On `*`, or on each name that its type lists: the name is an argument, which each caller fills in. */
export const NAMED_BY = `${MARK}named by `;
/** On an input: the promises among what callers have there. */
export const PROMISED = `${MARK}promised`;

export function nameIn(key: string): string {
  const end = key.indexOf(MARK);
  return end < 0 ? key : key.slice(0, end);
}

/** The text after a mark, up to the next one. */
export function markedWith(key: string, mark: string): string | undefined {
  const start = key.indexOf(mark);
  if (start < 0) return undefined;
  const rest = key.slice(start + mark.length);
  return mark === PAIRED_WITH ? rest : nameIn(rest);
}

export function isIndex(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^\d+$/.test(name);
}

export function isInternal(key: string): boolean {
  return key.startsWith("(") || key === KEYS;
}

export function isEntry(key: string): boolean {
  return key.startsWith(ENTRY) || key.startsWith(HEADER) || key.startsWith(SECRET_ENTRY);
}

export function isElement(key: string): boolean {
  return key === UNKNOWN_INDEX || isIndex(nameIn(key)) || isEntry(key);
}

/** Headers ignore case. */
export function normalised(key: string): string {
  return key.startsWith(HEADER) ? key.toLowerCase() : key;
}

/** Whether a read of another key may find what is under this one. */
export function isAmbiguous(key: string): boolean {
  return key === UNKNOWN_INDEX || key.endsWith(UNKNOWN_NAME) || key.includes(MARK);
}

export function isWildcard(read: string): boolean {
  return read === ANY_PROPERTY || read === ANY_ELEMENT || (isInternal(read) && read.endsWith(UNKNOWN_NAME));
}

/** `"perhaps"` where only a write under an unknown name may have put it there. */
export type Match = "yes" | "perhaps" | "no";

function matchInFamily(read: string, name: string): Match {
  const family = read.slice(0, read.indexOf(") ") + 2);
  if (family.length < 2 || !name.startsWith(family)) return "no";
  if (read === family + UNKNOWN_NAME) return "yes";
  return name === family + UNKNOWN_NAME ? "perhaps" : "no";
}

/** Whether a read finds what is kept under a key. */
export function matchOf(read: string, key: string): Match {
  const name = nameIn(key);
  if (key.includes(GETTER) || key.includes(SETTER)) return read === key ? "yes" : "no";
  if (name === read || key === read) return "yes";
  if (read === ANY_PROPERTY) return !isInternal(name) || name === UNKNOWN_INDEX ? "yes" : "no";
  if (read === ANY_ELEMENT) return isElement(name) || name === UNKNOWN_NAME ? "yes" : "no";
  if (isInternal(read)) return matchInFamily(read, name);
  if (isIndex(read)) return name === UNKNOWN_INDEX || name === UNKNOWN_NAME ? "yes" : "no";
  if (name !== UNKNOWN_NAME) return "no";
  return key.includes(EVERY_NAME) ? "yes" : "perhaps";
}
