import callbacks from "mysql2";
import promises from "mysql2/promise";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, mysqlServer } from "../support/servers.js";

export async function run(call: Call) {
  const port = await mysqlServer();
  const uri = `mysql://app:${mark}@${host}:${port}/orders`;
  for (const options of [{ host, port, user: "app", password: mark }, { uri }, uri]) {
    const connection = await call<promises.Connection>("createConnection", promises, options);
    const pool = await call<promises.Pool>("createPool", promises, options);
    (await call<promises.PoolConnection>("Pool.getConnection", pool)).release();
    for (const [owner, client] of Object.entries({ Connection: connection, Pool: pool })) {
      await call(`${owner}.query`, client, "fail");
      await call(`${owner}.query`, client, "fail ?", [mark]);
      await call(`${owner}.query`, client, `fail ${mark}`);
      await call(`${owner}.execute`, client, "fail ?", [mark]);
      await call(`${owner}.execute`, client, { sql: `fail ${mark}` });
      await call(`${owner}.format`, client, "select ?", [mark]);
    }

    const plain = await call<callbacks.Connection>("createConnection", callbacks, options);
    await (await call<promises.Connection>("Connection.promise", plain)).connect();
    await call("Pool.promise", await call("createPool", callbacks, options));
    // Version 2 reports the reset with which the server ends.
    for (const each of [plain, connection]) each.on("error", () => each.destroy()).destroy();
    await pool.end();
  }
  await call("escapeId", callbacks, mark);
  await call("PoolCluster.add", callbacks.createPoolCluster(), { host, port, password: mark });
}
