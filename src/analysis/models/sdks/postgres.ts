import type { Model } from "../model.js";

export const postgres: Model = {
  packages: ["postgres"],
  majors: { postgres: [4] },
  calls: {
    postgres: { holds: [{ from: ["0+"], result: ["options.pass"] }] },
    "ISql() ISql.unsafe": { holds: [{ from: ["1+"], error: ["parameters", "args"], hiddenAt: "parameters" }] },
  },
};
