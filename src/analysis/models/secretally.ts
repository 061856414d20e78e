import type { Model } from "./model.js";

/** The wrappers' own methods are the analysis's subject, and no data. */
export const secretally: Model = {
  packages: ["secretally"],
  calls: {
    guard: { returns: ["0"] },
    "redact scrub": { masks: true },
    unguarded: { calls: ["0"], returns: ["result"] },
    sized: { returns: ["0"] },
    get: { returns: ["0.*"] },
    slice: { collects: ["0.*"] },
    concat: { collects: ["0.*", "1.*"] },
    zip: { copies: ["0", "1"] },
    map: { calls: ["1", "0.*"], collects: ["result"] },
    filled: { calls: ["1"], collects: ["result"] },
    "*": {},
  },
};
