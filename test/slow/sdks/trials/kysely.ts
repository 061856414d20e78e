import { Kysely, MysqlDialect, PostgresDialect } from "kysely";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export async function run(call: Call) {
  const pool = { password: mark };
  await call("new MysqlDialect", MysqlDialect, { pool });
  await call("new Kysely", Kysely, { dialect: await call("new PostgresDialect", PostgresDialect, { pool }) });
}
