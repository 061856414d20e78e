import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import postgres from "postgres";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host } from "../../../models/support/servers.js";

export const internals = ["subscribe"];

export async function run(call: Call) {
  // The client has each statement described first, which takes a real server.
  const db = await PGlite.create();
  const server = new PGLiteSocketServer({ db, host, port: 0 });
  await server.start();
  const sql = await call<postgres.Sql>(
    "postgres",
    { postgres },
    `postgres://app:${mark}@${server.getServerConn()}/postgres`,
    { max: 1 },
  );
  const parts = ["select 1 / (length(", ") * 0)"];
  await call("ISql()", sql, Object.assign([...parts], { raw: parts }), mark);
  await call("ISql.unsafe", sql, parts.join("$1"), [mark]);
  await sql.end({ timeout: 0 });
  await server.stop();
  await db.close();
}
