import type { Model } from "../model.js";

export const jose: Model = {
  packages: ["jose"],
  majors: { jose: [4, 5, 6] },
  calls: {
    // What is signed is only encoded, so anyone can read it. The key is a use.
    "new SignJWT new UnsecuredJWT new CompactSign new FlattenedSign": { copies: ["0"] },
    "ProduceJWT.* SignJWT.setProtectedHeader CompactSign.setProtectedHeader FlattenedSign.setProtectedHeader": {
      copies: ["this", "0"],
    },
    "SignJWT.sign UnsecuredJWT.encode CompactSign.sign FlattenedSign.sign": { uses: true, copies: ["this"] },
    // `base64url`.
    "encode decode": { copies: ["0"] },
    "*": { uses: true },
  },
};
