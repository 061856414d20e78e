// Reads one object into its parts, without changing it and without throwing.

import { watch, type Watcher } from "../../runtime/watcher.js";
import { attempt } from "../attempt.js";
import { bytesOf, tagOf, type Chunk } from "../bytes.js";
import { isDeprecated } from "./deprecated.js";
import { hiddenPartsOf } from "./hidden-state.js";
import { hasNativeState, isHandle } from "./native.js";
import type { Part } from "./part.js";

export interface Watchable {
  [watch](watcher: Watcher): void;
}

const COLLECTIONS = ["Map", "Set", "Headers", "URLSearchParams"] as const;
const TEXTS = ["URL", "String", "RegExp"] as const;

export interface Shape {
  /** An `opaque` or `native` object has state that a copy would lack, and one that is `kept` is never copied. */
  readonly kind:
    | (typeof COLLECTIONS | typeof TEXTS)[number]
    | "Date"
    | "bytes"
    | "array"
    | "error"
    | "object"
    | "opaque"
    | "native"
    | "kept";
  readonly parts: readonly Part[];
  /** What it holds apart from its parts. */
  readonly content?: Chunk;
  /** Whether it has more parts than there was room for. */
  readonly isCut?: boolean;
}

interface Descriptor {
  readonly get?: object;
  readonly enumerable?: boolean;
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
  const plain = attempt(() => readPlain(source, room))?.value;
  return plain ?? attempt(() => readBuiltIn(source, room))?.value ?? attempt(() => readInstance(source, room))?.value;
}

/** Most objects are of no class, and need no question about one. */
function readPlain(source: object, room: number): Shape | undefined {
  if (Array.isArray(source)) {
    // Listing the keys of a huge array would take longer than reading as many as there is room for.
    const keys = source.length > room ? Array.from({ length: room + 1 }, (_, index) => index) : Reflect.ownKeys(source);
    const withoutLength = keys.filter((key) => key !== "length");
    return readKeys("array", source, withoutLength, room);
  }
  const prototype = Reflect.getPrototypeOf(source);
  const isPlain = (prototype === Object.prototype || prototype === null) && source !== globalThis;
  return isPlain ? readKeys("object", source, Reflect.ownKeys(source), room) : undefined;
}

/** Throws for an object that only claims to be built in. */
function readBuiltIn(source: object, room: number): Shape | undefined {
  if (isSecret(source) || source === globalThis || source === Reflect.get(globalThis, "process")) {
    return { kind: "kept", parts: [] };
  }
  const tag = tagOf(source);
  if (tag === "Object" || tag === "Error") return undefined;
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
  const own = readKeys(kind, source, Object.keys(source), room - parts.length);
  return { kind, parts: [...parts, ...own.parts], isCut: own.isCut };
}

function readInstance(source: object, room: number): Shape {
  const { parts, isCut } = readKeys("object", source, Reflect.ownKeys(source), room);
  const isNative = hasNativeState(source);
  const hidden = isNative ? [] : hiddenPartsOf(source);
  for (const part of hidden ?? []) parts.push(part);
  if (!(source instanceof Error) && tagOf(source) !== "Error") {
    return { kind: isNative ? "native" : hidden || wrapsHandle(source, parts) ? "opaque" : "object", parts, isCut };
  }
  // Some hosts keep these behind the prototype's getters, as for a DOMException.
  const inherited = ERROR_KEYS.filter((key) => key in source && !parts.some((part) => part.key === key));
  if (hidden) parts.push(...readKeys("error", source, inherited, Infinity).parts);
  return { kind: "error", parts, isCut };
}

/** Whether it is of a class that keeps its state in a native object, as a hash or a histogram does. */
function wrapsHandle(source: object, parts: Part[]): boolean {
  const prototype = Reflect.getPrototypeOf(source);
  if (!prototype || !Reflect.getPrototypeOf(prototype)) return false;
  const isPrivate = (key: unknown): boolean => typeof key === "symbol" || key === "_handle";
  return parts.some(({ key, value }) => isObject(value) && isPrivate(key) && attempt(() => isHandle(value))?.value);
}

/** Gives nothing for a getter that throws or is deprecated. */
function readKey(source: object, key: PropertyKey): Part | undefined {
  try {
    const descriptor = Reflect.getOwnPropertyDescriptor(source, key) as Descriptor | undefined;
    if (descriptor?.get && isDeprecated(descriptor.get)) return undefined;
    const value: unknown = (source as Record<PropertyKey, unknown>)[key];
    return { role: "property", key, value, enumerable: descriptor?.enumerable ?? false, isDeferred: false };
  } catch {
    // As in `attempt`, whose closure would cost too much here.
    return undefined;
  }
}

function readKeys(kind: Shape["kind"], source: object, keys: PropertyKey[], room: number): Shape & { parts: Part[] } {
  const parts: Part[] = [];
  for (let index = 0; index < Math.min(keys.length, room); index++) {
    const part = readKey(source, keys[index] as PropertyKey);
    if (part) parts.push(part);
  }
  return { kind, parts, isCut: keys.length > room };
}
