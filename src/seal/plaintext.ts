// Values to bytes and back. No error here names a key or quotes a value.

import type { Bytes } from "../runtime/bytes.js";
import { UnsealError } from "../runtime/errors.js";
import { hasTag } from "../runtime/kinds.js";

export const CONTENT_TYPES = ["text/plain", "application/octet-stream", "application/json"] as const;
export type ContentType = (typeof CONTENT_TYPES)[number];

const MAX_JSON_DEPTH = 256;
const LONE_SURROGATE = /\p{Surrogate}/u;

function faultOfObject(value: object, ancestors: object[]): string | undefined {
  if (ancestors.includes(value)) return "a cycle";
  if (ancestors.length >= MAX_JSON_DEPTH) return `more than ${MAX_JSON_DEPTH} levels of nesting`;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isArray = Array.isArray(value);
  // Going by the length of the prototype chain also accepts plain data from another realm.
  const base: unknown = isArray && prototype ? Object.getPrototypeOf(prototype) : prototype;
  if (base && Object.getPrototypeOf(base)) return "an instance of a class, such as a Date, a Map or bytes";
  const keys = Reflect.ownKeys(value).filter((key) => !(isArray && key === "length"));
  if (isArray && (keys.length !== value.length || keys.some((key, index) => key !== String(index))))
    return "an array with holes or named properties";
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    if (typeof key === "symbol" || !descriptor?.enumerable || !("value" in descriptor))
      return "a symbol key, a hidden property or a getter";
    const fault = faultInJson(descriptor.value, [...ancestors, value]);
    if (fault) return fault;
  }
  return undefined;
}

/** What in a value JSON would lose or change. */
function faultInJson(value: unknown, ancestors: object[]): string | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number")
    return Number.isFinite(value) && !Object.is(value, -0) ? undefined : "NaN, an infinity or -0";
  return typeof value === "object"
    ? faultOfObject(value, ancestors)
    : value === undefined
      ? "undefined"
      : `a ${typeof value}`;
}

function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && hasTag(value, / Uint8Array]/);
}

/** Why a value would not come back whole. */
export function faultOfValue(value: unknown): string | undefined {
  if (typeof value === "string")
    return LONE_SURROGATE.test(value)
      ? "Cannot seal this string: it has a lone surrogate, which UTF-8 cannot hold."
      : undefined;
  const fault = isBytes(value) ? undefined : faultInJson(value, []);
  return fault && `Cannot seal this value: JSON would not bring it back whole, as it has ${fault}.`;
}

/** The value must have no fault. The bytes are always a new buffer, which the caller wipes. */
export function encode(value: unknown): { bytes: Bytes; cty: ContentType } {
  if (typeof value === "string") return { bytes: new TextEncoder().encode(value), cty: "text/plain" };
  if (isBytes(value)) return { bytes: new Uint8Array(value), cty: "application/octet-stream" };
  return { bytes: new TextEncoder().encode(JSON.stringify(value)), cty: "application/json" };
}

export function decode(bytes: Uint8Array, cty: ContentType): unknown {
  if (cty === "application/octet-stream") return bytes;
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return cty === "text/plain" ? text : JSON.parse(text);
  } catch {
    throw new UnsealError("invalid-value", `The decrypted value is not valid ${cty}.`);
  }
}
