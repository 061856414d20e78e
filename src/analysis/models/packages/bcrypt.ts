import type { Model } from "../model.js";

export const bcrypt: Model = {
  packages: ["bcrypt", "bcryptjs"],
  majors: { bcrypt: [5, 6], bcryptjs: [2, 3] },
  calls: {
    "*": { uses: true },
  },
};
