import type { Model } from "../model.js";

export const stripe: Model = {
  packages: ["stripe"],
  majors: { stripe: [23] },
  calls: {
    "new Stripe": { holds: [{ from: ["0"], result: [], hiddenAt: "" }] },
    "*": { uses: true },
  },
};
