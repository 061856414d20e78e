/** What can be written or masked. */
export type Chunk = string | Uint8Array;

/** The built-in kind of a value, such as `Map`. Unlike `instanceof`, it also knows values from another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array";
}

/** A view of the bytes of a buffer, a typed array or a `DataView`. */
export function bytesOf(value: ArrayBufferLike | ArrayBufferView): Uint8Array {
  // A detached buffer has no length, and cannot be viewed.
  if (!value.byteLength) return new Uint8Array();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** A copy of the same class, with memory of its own. A `Buffer`'s own `slice` would share it. */
export function copyOfBytes(bytes: Uint8Array): Uint8Array {
  return Object.setPrototypeOf(new Uint8Array(bytes), Object.getPrototypeOf(bytes) as object) as Uint8Array;
}

export const encoder = new TextEncoder();
export const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
