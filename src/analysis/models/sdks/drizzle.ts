import type { Model } from "../model.js";
import { promiseMethodsOf } from "../promises.js";

export const drizzle: Model = {
  packages: ["drizzle-orm"],
  majors: { "drizzle-orm": [0] },
  calls: {
    drizzle: { holds: [{ from: ["0"], result: ["$client"] }] },
    "PgDatabase.transaction MySqlDatabase.transaction BaseSQLiteDatabase.transaction": {
      calls: ["0"],
      returns: ["result"],
    },
    ...promiseMethodsOf("QueryPromise"),
    // Conditions, `sql` and each step of a query. An error repeats the parameters.
    "*": {
      holds: [
        { from: ["0+"], as: "builder" },
        { from: ["0+"], error: ["message", "stack", "params"] },
      ],
    },
  },
};
