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
    if (client === "pg") await call("QueryInterface.insert", db("fail"), { key: mark });
    await db.destroy();
  }
}
