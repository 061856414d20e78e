import * as module from "knex";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, mysqlServer, postgresServer } from "../support/servers.js";

export const internals = ["context", "client.valueForUndefined"];

export async function run(call: Call) {
  const [port, mysqlPort] = [await postgresServer(), await mysqlServer()];
  const connectionString = `postgres://app:${mark}@${host}:${port}/orders`;
  for (const [client, connection] of [
    ["pg", { connectionString }],
    ["pg", connectionString],
    ["pg", { host, port, user: "app", password: mark }],
    ["mysql2", { uri: `mysql://app:${mark}@${host}:${mysqlPort}/orders` }],
  ]) {
    const db = await call<module.Knex>("knex", { knex: module.default }, { client, version: "16.0.0", connection });
    await call("RawBuilder()", [db, "raw"], "fail");
    await call("RawBuilder()", [db, "raw"], `fail ${mark}`);
    if (client === "pg") await call("QueryBuilder.insert", db("fail"), { key: mark });
    await call("RawBuilder()", [db, "raw"], "select ?", [mark]);
    await call("QueryInterface.select", db, mark);
    await call("SchemaBuilder.dropTable", db.schema, mark);
    const builders = {
      QueryBuilder: db("users").where({ key: mark }),
      Raw: db.raw("select ?", [mark]),
      SchemaBuilder: db.schema.dropTable(mark),
    };
    for (const [owner, builder] of Object.entries(builders))
      for (const name of ["toString", "toQuery", "toSQL"]) await call(`${owner}.${name}`, builder);
    await db.destroy();
  }
}
