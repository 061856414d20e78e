/** The key of the method by which the guard watches a secret. It is shared by every copy of this package. */
export const watch: unique symbol = Symbol.for("secretally.watch");

/** What the guard gives a secret. Watching is no exposure. */
export interface Watcher {
  /** Gets the value at once, and each value that is derived or cloned from it later. */
  learn(value: unknown, name: string | undefined): void;
  /** Gives what to throw in place of an error that leaves a scope. It runs before the wipe. */
  scrubError(error: unknown): unknown;
}
