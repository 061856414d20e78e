import type { Model } from "../model.js";

export const bcrypt: Model = {
  packages: ["bcrypt", "bcryptjs"],
  calls: {
    "*": { uses: true },
  },
};
