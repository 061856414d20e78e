import type { Model } from "../model.js";

export const knex: Model = {
  packages: ["knex"],
  majors: { knex: [2, 3] },
  calls: {
    knex: {
      holds: [
        {
          from: ["0.connection.connectionString", "0.connection.uri"],
          result: ["client.config.connection", "client.connectionSettings", "schema", "migrate", "seed", "fn"],
        },
        ...["client.config.connection.password", "client.connectionSettings.password"].map((path) => ({
          from: ["0.connection.password"],
          result: [path],
          hiddenAt: path,
        })),
      ],
    },
    // An error repeats the statement. Whether it has the bindings too depends on the dialect.
    "RawBuilder()": { holds: [{ from: ["0"], error: ["message", "stack", "sql"] }] },
    "Knex.transaction": { calls: ["0"], returns: ["result"] },
    "*": { uses: true },
  },
};
