import type { Model } from "./model.js";

/** The wrappers' own methods are the analysis's subject, and no data. */
export const secretally: Model = {
  packages: ["secretally"],
  calls: {
    guard: { returns: ["0"] },
    "redact scrub": { masks: true },
    unguarded: { calls: ["0"], returns: ["result"] },
    "*": {},
  },
};
