/*! secretally */

/**
 * Asked for a property such as `"Add 1 2"`. With the plugin the checker finds the answer there; without it every
 * answer is `undefined` and pure types take over.
 */
export interface Oracle {
  /** Without one named property, the checker would resolve a generic lookup to the index signature at once. */
  readonly marker: undefined;
  readonly [question: string]: undefined;
}
