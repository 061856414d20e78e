import type { Model } from "../model.js";

export const sequelize: Model = {
  packages: ["sequelize"],
  majors: { sequelize: [6] },
  calls: {
    "new Sequelize": {
      holds: [
        {
          from: ["0", "2"],
          result: ["config.password", "options.password", "config.dialectOptions", "options.dialectOptions"],
        },
      ],
    },
    "Sequelize.query": {
      holds: [
        { from: ["1.replacements"], error: ["sql", "parent", "original"] },
        { from: ["1.bind"], error: ["parameters", "parent", "original"] },
      ],
    },
  },
};
