import type { Model } from "../model.js";

export const jsonwebtoken: Model = {
  packages: ["jsonwebtoken"],
  majors: { jsonwebtoken: [8, 9] },
  calls: {
    // The payload is only encoded, so anyone can read it. The key is a use.
    sign: { uses: true, copies: ["0"] },
    "verify decode": { uses: true },
  },
};
