import type { Model } from "../model.js";

export const bcrypt: Model = {
  packages: ["bcrypt", "bcryptjs"],
  majors: { bcrypt: [5, 6], bcryptjs: [2, 3] },
  calls: {
    // The hash starts with the salt.
    "hash hashSync": { uses: true, copies: ["1"] },
    "getSalt encodeBase64 decodeBase64": { copies: ["0"] },
    "*": { uses: true },
  },
};
