import pg from "pg";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, postgresServer } from "../support/servers.js";

export async function run(call: Call) {
  const port = await postgresServer();
  const connectionString = `postgres://app:${mark}@${host}:${port}/orders`;
  for (const options of [{ host, port, user: "app", password: mark }, { connectionString }]) {
    const client = await call<pg.Client>("new Client", pg.Client, options);
    await client.connect();
    await call("ClientBase.query", client, "select $1", [mark]);
    await call("ClientBase.query", client, "fail $1", [mark]);
    await client.end();

    const pool = await call<pg.Pool>("new Pool", pg.Pool, options);
    await call("Pool.query", pool, `fail ${mark}`);
    (await call<pg.PoolClient>("Pool.connect", pool)).release();
    await pool.end();
  }
  await call("escapeLiteral", pg, mark);
  await call("new Query", pg.Query, "select $1", [mark]);
}
