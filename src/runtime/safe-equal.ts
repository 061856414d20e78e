import { bytesOf } from "./kinds.js";

/**
 * Compares two strings or byte arrays in a time that depends on their lengths alone. A string is compared with bytes
 * as UTF-8.
 */
export function safeEqual(a: string | Uint8Array, b: string | Uint8Array): boolean {
  a = unitsOf(a);
  b = unitsOf(b);
  if (typeof a !== typeof b) {
    if (typeof a !== "string") return safeEqual(b, a);
    const bytes = new TextEncoder().encode(a);
    const equal = safeEqual(bytes, b);
    bytes.fill(0);
    return equal;
  }
  let difference = a.length ^ b.length;
  for (let index = 0; index < a.length || index < b.length; index++) difference |= unitAt(a, index) ^ unitAt(b, index);
  return !difference;
}

/** Any view is compared by its bytes: its elements may be fractions, and a `DataView` has none. */
function unitsOf(side: unknown): string | Uint8Array {
  const units = typeof side === "string" ? side : bytesOf(side);
  if (units === undefined) throw new TypeError("safeEqual takes strings or Uint8Arrays.");
  return units;
}

function unitAt(side: string | Uint8Array, index: number): number {
  return typeof side === "string" ? side.charCodeAt(index) : (side[index] ?? 0);
}
