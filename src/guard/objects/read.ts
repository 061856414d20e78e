// Reads one object into its parts, without changing it and without throwing.

import { watch, type Watcher } from "../../runtime/watcher.js";
import { attempt } from "../attempt.js";
import { bytesOf, tagOf, type Chunk } from "../bytes.js";
import { hiddenPartsOf } from "./hidden-state.js";
import type { Part } from "./part.js";

export interface Watchable {
  [watch](watcher: Watcher): void;
}

const COLLECTIONS = ["Map", "Set", "Headers", "URLSearchParams"] as const;
const TEXTS = ["URL", "String", "RegExp"] as const;

export interface Shape {
  /** An `opaque` object has state that a copy would lack, and one that is `kept` is never copied. */
  readonly kind:
    (typeof COLLECTIONS | typeof TEXTS)[number] | "Date" | "bytes" | "array" | "error" | "object" | "opaque" | "kept";
  readonly parts: readonly Part[];
  /** What it holds apart from its parts. */
  readonly content?: Chunk;
  /** Whether it has more parts than there was room for. */
  readonly isCut?: boolean;
}

const ERROR_KEYS = ["name", "message", "stack", "code", "cause"];

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isSecret(value: object): value is Watchable {
  // Not by reading the key, which a client that is a proxy may answer with a function.
  return attempt(() => watch in value)?.value === true;
}

/** At most `room` parts are read. Gives nothing for an object that refuses to be read. */
export function read(source: object, room: number): Shape | undefined {
  return attempt(() => readBuiltIn(source, room))?.value ?? attempt(() => readProperties(source, room))?.value;
}

/** Throws for an object that only claims to be built in. */
function readBuiltIn(source: object, room: number): Shape | undefined {
  if (isSecret(source) || source === globalThis || source === Reflect.get(globalThis, "process")) {
    return { kind: "kept", parts: [] };
  }
  const tag = tagOf(source);
  if (ArrayBuffer.isView(source) || tag.endsWith("ArrayBuffer")) {
    return { kind: "bytes", parts: [], content: bytesOf(source as ArrayBuffer) };
  }
  if (tag === "Date") return { kind: tag, parts: [] };
  const text = TEXTS.find((kind) => kind === tag);
  if (text)
    return {
      kind: text,
      parts: [],
      content: text === "RegExp" ? (source as RegExp).source : (source as URL).toString(),
    };
  const kind = COLLECTIONS.find((name) => name === tag);
  if (!kind) return undefined;
  const parts: Part[] = [];
  for (const [key, value] of (source as Map<unknown, unknown>).entries()) {
    if (parts.length >= room) return { kind, parts, isCut: true };
    parts.push({ role: "entry", key: kind === "Set" ? parts.length : key, value });
  }
  // The symbols of the web's collections are their insides.
  const own = readKeys(source, Object.keys(source), room - parts.length);
  return { kind, parts: [...parts, ...own.parts], isCut: own.isCut };
}

function readProperties(source: object, room: number): Shape {
  if (Array.isArray(source)) {
    // Listing the keys of a huge array would take longer than reading as many as there is room for.
    const keys = source.length > room ? Array.from({ length: room + 1 }, (_, index) => index) : Reflect.ownKeys(source);
    const withoutLength = keys.filter((key) => key !== "length");
    return { kind: "array", ...readKeys(source, withoutLength, room) };
  }
  const { parts, isCut } = readKeys(source, Reflect.ownKeys(source), room);
  const hidden = hiddenPartsOf(source);
  for (const part of hidden ?? []) parts.push(part);
  if (!(source instanceof Error) && tagOf(source) !== "Error") {
    return { kind: hidden ? "opaque" : "object", parts, isCut };
  }
  // Some hosts keep these behind the prototype's getters, as for a DOMException.
  const inherited = ERROR_KEYS.filter((key) => key in source && !parts.some((part) => part.key === key));
  if (hidden) parts.push(...readKeys(source, inherited, Infinity).parts);
  return { kind: "error", parts, isCut };
}

function readKeys(source: object, keys: PropertyKey[], room: number): { parts: Part[]; isCut: boolean } {
  const parts: Part[] = [];
  for (const key of keys.slice(0, room)) {
    const part = attempt<Part>(() => {
      const { enumerable = false } = Reflect.getOwnPropertyDescriptor(source, key) ?? {};
      return { role: "property", key, value: Reflect.get(source, key), enumerable };
    });
    if (part) parts.push(part.value);
  }
  return { parts, isCut: keys.length > room };
}
