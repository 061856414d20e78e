import type { Model } from "../model.js";

export const qs: Model = {
  packages: ["qs"],
  majors: { qs: [5, 6] },
  calls: {
    "parse stringify": { copies: ["0"] },
  },
};
