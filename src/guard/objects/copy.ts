// Makes the copy of one object: first empty, so that cycles can point to it, and then part by part.

import { attempt } from "../attempt.js";
import { tagOf, type Chunk } from "../bytes.js";
import { INSPECT } from "./hidden-state.js";
import type { Part } from "./part.js";
import type { Shape } from "./read.js";

type View = new (buffer: ArrayBufferLike) => object;

function ofBytes(source: object, bytes: Uint8Array): object {
  const { buffer } = new Uint8Array(bytes);
  return ArrayBuffer.isView(source) ? new (Reflect.get(globalThis, tagOf(source)) as View)(buffer) : buffer;
}

function emptyError(): object {
  const error = new Error();
  for (const key of Reflect.ownKeys(error)) Reflect.deleteProperty(error, key);
  return error;
}

function construct(source: object, { kind, isCut }: Shape, content: Chunk): object {
  switch (kind) {
    case "array":
      return isCut ? [] : new Array<unknown>((source as unknown[]).length);
    case "error":
      return emptyError();
    case "bytes":
      return ofBytes(source, content as Uint8Array);
    case "Map":
    case "Set":
    case "Headers":
    case "URLSearchParams":
      return new (globalThis[kind] as new () => object)();
    case "Date":
      return new Date(Date.prototype.getTime.call(source));
    case "String":
      return new String(content);
    case "URL":
      return new URL(String(content));
    case "RegExp":
      return new RegExp(content as string, (source as RegExp).flags);
    case "opaque":
      // The class's own printer would fail without the state that it reads.
      return Object.defineProperty({}, INSPECT, { value: undefined, configurable: true, writable: true });
    default:
      return {};
  }
}

/**
 * An object of the same class, with the masked `content` and no parts. A masked URL that is no URL becomes its text, and
 * an object with native state becomes a plain one.
 */
export function emptyCopy(source: object, shape: Shape, content: Chunk | undefined): object | string {
  const copy = attempt(() => construct(source, shape, content ?? ""))?.value;
  if (!copy) return typeof content === "string" ? content : {};
  // A package's own class of that name has other insides than the built-in one.
  const isOfTheWeb = ["URL", "Headers", "URLSearchParams"].includes(shape.kind);
  if (!isOfTheWeb && shape.kind !== "native")
    attempt(() => Reflect.setPrototypeOf(copy, Reflect.getPrototypeOf(source)));
  return copy;
}

/** Whether the part could be set. */
export function setPart(target: object, kind: Shape["kind"], { role, key, value, enumerable }: Part): boolean {
  const set = (): unknown => {
    if (role !== "entry") {
      const descriptor = {
        value: role === "json" ? () => value : value,
        enumerable,
        writable: true,
        configurable: true,
      };
      return Object.defineProperty(target, key as PropertyKey, descriptor);
    }
    // Not the methods of a subclass, whose fields the copy may lack.
    if (kind === "Map") return Map.prototype.set.call(target, key, value);
    if (kind === "Set") return Set.prototype.add.call(target, value);
    return (target as Headers).append(key as string, value as string);
  };
  return attempt(set) !== undefined;
}

/** Gives the copy a property whose value is scrubbed when it is first read. */
function setOnFirstUse(copy: object, part: Part, scrub: (source: object) => unknown): void {
  const set = (value: unknown): void => void setPart(copy, "object", { ...part, value });
  const get = (): unknown => {
    const value = scrub(part.value as object);
    set(value);
    return value;
  };
  Reflect.defineProperty(copy, part.key as PropertyKey, { get, set, enumerable: part.enumerable, configurable: true });
}

/** Gives an empty copy its parts. `scrub` is for those that are deferred. */
export function fill(copy: object, kind: Shape["kind"], parts: Part[], scrub: (source: object) => unknown): void {
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part;
    const key = part.key as PropertyKey;
    if (part.isDeferred) setOnFirstUse(copy, part, scrub);
    else if (part.role !== "property" || !part.enumerable || key in copy) setPart(copy, kind, part);
    // Assigning is several times as fast as defining, and does the same where nothing is inherited under that key.
    else (copy as Record<PropertyKey, unknown>)[key] = part.value;
  }
}
