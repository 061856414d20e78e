/*! secretally */

import { sharedEngine } from "./engine.js";

/**
 * Masks these secrets in the process's output, and in the errors that leave their scopes, from now on. It takes a
 * secret, or any nest of objects, arrays and maps with secrets in it, and returns it. It is no exposure.
 */
export function guard<T>(secrets: T): T {
  sharedEngine().guard(secrets);
  return secrets;
}

/** The text, with one `*` for each byte of a guarded value. For transports that the guard does not see. */
export function redact(text: string): string;
/** A masked copy if the bytes hold a guarded value, and otherwise the same bytes. */
export function redact(bytes: Uint8Array): Uint8Array;
export function redact(input: string | Uint8Array): string | Uint8Array {
  return sharedEngine().redact(input);
}

/** A deep copy in which every guarded value is masked. */
export function scrub<T>(value: T): T {
  return sharedEngine().scrub(value) as T;
}

/** Lets through what `write` prints before it returns, for a program whose job is to print a token. */
export function unguarded<R>(write: () => R): R {
  return sharedEngine().unguarded(write);
}
