import type { Model } from "../model.js";

export const typeorm: Model = {
  packages: ["typeorm"],
  majors: { typeorm: [1] },
  calls: {
    "new DataSource": {
      holds: ["password", "url"].map((name) => ({ from: [`0.${name}`], result: [`options.${name}`] })),
    },
    "DataSource.initialize": { returns: ["this"] },
  },
};
