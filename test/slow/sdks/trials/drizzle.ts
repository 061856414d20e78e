import * as orm from "drizzle-orm";
import * as driver from "drizzle-orm/node-postgres";
import { pgTable, text } from "drizzle-orm/pg-core";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host, postgresServer } from "../../../models/support/servers.js";

export const internals = ["session"];

export async function run(call: Call) {
  const url = `postgres://app:${mark}@${host}:${await postgresServer()}/orders`;
  const db = await call<ReturnType<typeof driver.drizzle>>("drizzle", driver, url);
  const table = pgTable("fail", { key: text("key") });
  await call("PgInsertBuilder.values", db.insert(table), { key: mark });
  await call("PgSelect.where", db.select().from(table), orm.eq(table.key, mark));
  await call("PgDatabase.execute", db, orm.sql`fail ${mark}`);
  await call("PgDatabase.execute", db, orm.sql`select 1`);
  await db.$client.end();
}
