import type { Model } from "../model.js";

// A password is never printed, though it can be read. A pool prints its connection string.
export const pg: Model = {
  packages: ["pg", "pg-pool"],
  // Version 7 cannot connect on any Node that is supported, so it is not tested.
  majors: { pg: [8], "pg-pool": [3] },
  calls: {
    "new Client": {
      holds: [{ from: ["0.password", "0.connectionString"], result: ["password"], hiddenAt: "password" }],
    },
    "new Pool": {
      holds: [
        { from: ["0.connectionString"], result: ["options.connectionString"] },
        { from: ["0.password"], result: ["options.password"], hiddenAt: "options.password" },
      ],
    },
    "escapeLiteral escapeIdentifier": { copies: ["0"] },
    "Pool.connect": {
      holds: [
        {
          from: ["this.options.password", "this.options.connectionString"],
          result: ["password"],
          hiddenAt: "password",
        },
      ],
    },
    "new Query": { copies: ["0+"] },
    "*": { uses: true },
  },
  borrows: {
    "new Client": { reads: ["0.ssl"] },
    "new Pool": { keeps: ["0.ssl"] },
  },
};
