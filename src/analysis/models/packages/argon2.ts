import type { Model } from "../model.js";

export const argon2: Model = {
  packages: ["argon2"],
  calls: {
    "*": { uses: true },
  },
};
