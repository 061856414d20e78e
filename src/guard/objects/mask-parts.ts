// Masks the keys and values of one object.

import { SHORTEST } from "../scan/fingerprints.js";
import type { Redactor } from "../scan/redactor.js";
import type { Part } from "./part.js";
import type { Shape } from "./read.js";

/** A longer text is searched on its own, as joining it to others would save little and may cost a second search. */
const LONGEST_JOINED = 100;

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

function hasValueInKeys(parts: readonly Part[], redactor: Redactor): boolean {
  for (let index = 0; index < parts.length; index++) {
    const { key } = parts[index] as Part;
    const isLong = typeof key === "string" && key.length * 3 >= SHORTEST;
    if (isLong ? redactor.findsInName(key) : typeof key !== "string" && isLongNumber(key)) return true;
  }
  return false;
}

/** Most objects have no value, and one search of all their texts shows that. */
function mayHaveValue(parts: readonly Part[], redactor: Redactor): boolean {
  let texts = "";
  for (let index = 0; index < parts.length; index++) {
    const { value } = parts[index] as Part;
    if (typeof value === "string") {
      if (value.length > LONGEST_JOINED) return true;
      texts += `${value}\n`;
    } else if (typeof value !== "object" && isLongNumber(value)) texts += `${value}\n`;
  }
  return texts.length * 3 >= SHORTEST && redactor.finds(texts);
}

/** Gives nothing if no part holds a value. */
export function maskParts(shape: Shape, redactor: Redactor): Part[] | undefined {
  const inKeys = hasValueInKeys(shape.parts, redactor);
  if (!inKeys && !mayHaveValue(shape.parts, redactor)) return maskByteArray(shape, redactor);
  const parts = shape.parts.map((part) => {
    const key = inKeys ? maskPrimitive(part.key, redactor) : part.key;
    const value = maskPrimitive(part.value, redactor);
    return Object.is(key, part.key) && Object.is(value, part.value) ? part : { ...part, key, value };
  });
  return parts.some((part, index) => part !== shape.parts[index]) ? parts : undefined;
}
