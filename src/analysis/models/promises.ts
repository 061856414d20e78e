import type { Behaviour } from "./model.js";

/** The entries for a class that declares a promise's methods anew. */
export const promiseMethodsOf = (owner: string): Record<string, Behaviour> => ({
  [`${owner}.then`]: { promise: "then" },
  [`${owner}.catch`]: { promise: "catch" },
  [`${owner}.finally`]: { promise: "finally" },
});
