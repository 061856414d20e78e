import type { Model } from "../model.js";

export const argon2: Model = {
  packages: ["argon2"],
  majors: { argon2: [0] },
  calls: {
    // The hash has these, only encoded. The password and the `secret` are uses.
    hash: { uses: true, copies: ["1.salt", "1.associatedData"] },
    "*": { uses: true },
  },
};
