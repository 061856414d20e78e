// Masks the keys and values of one object.

import { SHORTEST } from "../scan/fingerprints.js";
import type { Redactor } from "../scan/redactor.js";
import type { Part } from "./part.js";
import type { Shape } from "./read.js";

/** Whether a number is spelled with enough characters to be a value. */
function isLongNumber(value: unknown): value is number | bigint {
  if (typeof value === "number") return value >= 1e7 || value <= -1e6 || Math.abs(value % 1) > 0;
  return typeof value === "bigint";
}

export function maskPrimitive(value: unknown, redactor: Redactor): unknown {
  if (typeof value === "string") return redactor.redact(value);
  if (!isLongNumber(value)) return value;
  const masked = redactor.redact(String(value));
  return masked === String(value) ? value : masked;
}

/** The parts of an array of bytes, as `Buffer`'s `toJSON` makes one, if it holds a value. */
function maskByteArray({ kind, parts }: Shape, redactor: Redactor): Part[] | undefined {
  if (kind !== "array" || parts.length < SHORTEST) return;
  if (!parts.every(({ value }) => typeof value === "number" && value === (value & 255))) return;
  const bytes = Uint8Array.from(parts, ({ value }) => value as number);
  const masked = redactor.redact(bytes);
  const result = masked === bytes ? undefined : parts.map((part, index) => ({ ...part, value: masked[index] }));
  bytes.fill(0);
  return result;
}

/**
 * Gives nothing if no part holds a value. It is one loop that calls little, since in the first errors of an outage most
 * of the cost is that of compiling whatever runs for each part.
 */
export function maskParts(shape: Shape, redactor: Redactor): Part[] | undefined {
  const { parts } = shape;
  const cleanNames = redactor.cleanNames();
  let masked: Part[] | undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part;
    let { key, value } = part;
    if (typeof key === "string" ? !cleanNames.has(key) && redactor.findsInName(key) : typeof key !== "symbol") {
      key = maskPrimitive(key, redactor);
    }
    if (typeof value === "string" || typeof value === "number" || typeof value === "bigint") {
      value = maskPrimitive(value, redactor);
    }
    if (!Object.is(key, part.key) || !Object.is(value, part.value))
      (masked ??= [...parts])[index] = { ...part, key, value };
  }
  return masked ?? maskByteArray(shape, redactor);
}
