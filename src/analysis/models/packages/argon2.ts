import type { Model } from "../model.js";

export const argon2: Model = {
  packages: ["argon2"],
  majors: { argon2: [0] },
  calls: {
    "*": { uses: true },
  },
};
