import { zeroize, type MaybeFollower } from "./protocols.js";

/** Zero-fills the bytes in `roots`, also inside arrays and plain objects, and calls each `[zeroize]` method. */
export function wipe(roots: unknown[]): void {
  // A Set visits what is added while it is iterated, and each value once: cycles and depth cost no stack.
  const values = new Set(roots);
  let failed = false;
  for (const value of values) {
    try {
      if (Object(value) === value) wipeObject(value as object, values);
    } catch {
      failed = true;
    }
  }
  // The original error is dropped because it could quote the value.
  if (failed) throw new Error("A [zeroize] method threw. The rest of the secret was wiped.");
}

function wipeObject(value: object, values: Set<unknown>): void {
  const prototype: unknown = Object.getPrototypeOf(value);
  // Neither test uses instanceof, which fails for values from another realm. A detached buffer has no bytes.
  if (ArrayBuffer.isView(value)) {
    if (value.buffer.byteLength) new Uint8Array(value.buffer, value.byteOffset, value.byteLength).fill(0);
  } else if (Object.prototype.toString.call(value).endsWith("ArrayBuffer]")) {
    if ((value as ArrayBuffer).byteLength) new Uint8Array(value as ArrayBuffer).fill(0);
  } else if (Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype)) {
    for (const key of Reflect.ownKeys(value)) values.add(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
  (value as MaybeFollower)?.[zeroize]?.();
}
