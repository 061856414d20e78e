import { STATEMENT, type Holding, type Model } from "../model.js";

const builds: Holding = { from: ["0+"], as: "builder" };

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
    "RawBuilder()": { holds: [{ from: ["0"], error: ["message", "stack", "sql"] }, builds] },
    "QueryBuilder.*": { holds: [builds], returns: ["this"] },
    "QueryInterface.* SchemaBuilder.*": { holds: [builds] },
    [`QueryBuilder.toString QueryBuilder.toQuery QueryBuilder.toSQL Raw.toString Raw.toQuery Raw.toSQL
      SchemaBuilder.toString SchemaBuilder.toQuery SchemaBuilder.toSQL`]: { reveals: ["this", `this.${STATEMENT}`] },
    "Sql.toNative": { copies: ["this"] },
    "Knex.transaction": { calls: ["0"], returns: ["result"] },
    "*": { uses: true },
  },
};
