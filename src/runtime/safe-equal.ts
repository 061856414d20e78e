/**
 * Compares two strings or byte arrays in a time that depends on their lengths alone. A string is compared with bytes
 * as UTF-8.
 */
export function safeEqual(a: string | Uint8Array, b: string | Uint8Array): boolean {
  if (![a, b].every((side) => typeof side === "string" || ArrayBuffer.isView(side))) {
    throw new TypeError("safeEqual takes strings or Uint8Arrays.");
  }
  if (typeof a !== "string" && typeof b === "string") return safeEqual(b, a);
  if (typeof a === "string" && typeof b !== "string") {
    const bytes = new TextEncoder().encode(a);
    const equal = safeEqual(bytes, b);
    bytes.fill(0);
    return equal;
  }
  let difference = a.length ^ b.length;
  for (let index = Math.max(a.length, b.length); index--;) difference |= unitAt(a, index) ^ unitAt(b, index);
  return difference === 0;
}

function unitAt(side: string | Uint8Array, index: number): number {
  return typeof side === "string" ? side.charCodeAt(index) : (side[index] ?? 0);
}
