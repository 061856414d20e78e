// What kind of value something is. `instanceof` cannot say for a value from another realm, as Node's are under Jest.

/** Whether `value` is of a built-in class whose name matches, as in `[object Map]`. */
export function hasTag(value: unknown, tag: RegExp): boolean {
  return tag.test({}.toString.call(value));
}

/** The bytes of a buffer, or those that a view shows. A detached buffer has none. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  const view = value as Partial<ArrayBufferView>;
  const buffer = (ArrayBuffer.isView(value) ? value.buffer : value) as ArrayBuffer;
  if (!hasTag(buffer, /ArrayBuffer]/)) return undefined;
  return buffer.byteLength ? new Uint8Array(buffer, view.byteOffset, view.byteLength) : new Uint8Array();
}
