import type { Model } from "../model.js";

export const betterAuth: Model = {
  packages: ["better-auth"],
  majors: { "better-auth": [1] },
  calls: {
    betterAuth: {
      holds: ["secret", "socialProviders"].map((name) => ({ from: [`0.${name}`], result: [`options.${name}`] })),
    },
  },
};
