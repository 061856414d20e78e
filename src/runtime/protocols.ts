/** The key of the method that wipes a value. */
export const zeroize: unique symbol = Symbol.for("secretally.zeroize");
/** The key of the method that copies a value for `clone`. */
export const cloneSecret: unique symbol = Symbol.for("secretally.clone");
/** The key of the method that describes a value safely. */
export const debugSecret: unique symbol = Symbol.for("secretally.debug");

/** A value that knows how to wipe itself. */
export interface Zeroize {
  [zeroize](): void;
}

/** A value that lets its secret be cloned. The copy must share no bytes with it, as each is wiped on its own. */
export interface CloneableSecret<T> {
  [cloneSecret](): T;
}

/** A value with a text that is safe to print in place of `[REDACTED]`. It is asked once, when the secret is made. */
export interface DebugSecret {
  [debugSecret](): string;
}

/** Any value, seen as one that may follow the protocols. */
export type MaybeFollower = Partial<Zeroize & CloneableSecret<unknown> & DebugSecret> | null | undefined;
