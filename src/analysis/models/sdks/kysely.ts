import type { Model } from "../model.js";

export const kysely: Model = {
  packages: ["kysely"],
  majors: { kysely: [0] },
  calls: {
    // These keep the pool in private fields.
    "new Kysely new PostgresDialect new MysqlDialect": { uses: true },
  },
};
