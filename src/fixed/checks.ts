// The run-time checks. Only lengths are quoted: an index, or an argument in the wrong place, may be a secret.

export type Sequence = readonly unknown[] | Uint8Array;

/** Unlike `instanceof`, this knows the bytes of another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Object.prototype.toString.call(value) === "[object Uint8Array]";
}

export function checkArray(caller: string, value: unknown): void {
  if (!Array.isArray(value)) throw new TypeError(`${caller} takes an array.`);
}

export function checkSequence(caller: string, value: unknown): void {
  if (!Array.isArray(value) && !isBytes(value)) throw new TypeError(`${caller} takes an array or a Uint8Array.`);
}

export function checkFunction(caller: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`The last argument of ${caller} must be a function.`);
}

export function isWithin(position: number, first: number, last: number): boolean {
  return Number.isInteger(position) && position >= first && position <= last;
}

export function checkLength(caller: string, length: number): void {
  if (!isWithin(length, 0, Number.MAX_SAFE_INTEGER)) {
    throw new RangeError(`The length given to ${caller} must be a non-negative integer.`);
  }
}
