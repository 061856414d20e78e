import type { Model } from "../model.js";

export const qs: Model = {
  packages: ["qs"],
  calls: {
    "parse stringify": { copies: ["0"] },
  },
};
