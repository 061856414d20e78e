export interface Part {
  /** An `entry` is one of a collection, and a `json` part is what `toJSON` returns. */
  readonly role: "property" | "entry" | "json";
  readonly key: unknown;
  readonly value: unknown;
  readonly enumerable?: boolean;
  /** Its value has not been read, and is scrubbed when the copy is asked for it. */
  isDeferred?: boolean;
}
