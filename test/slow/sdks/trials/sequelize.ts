import { Sequelize } from "sequelize";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host, postgresServer } from "../../../models/support/servers.js";

export const internals = ["dialect", "connectionManager", "queryInterface", "modelManager"];

export async function run(call: Call) {
  const options = { dialect: "postgres", host, port: await postgresServer(), logging: false } as const;
  await call("new Sequelize", Sequelize, "orders", "app", mark, options);
  await call("new Sequelize", Sequelize, `postgres://app:${mark}@${host}:${options.port}/orders`);
  await call("new Sequelize", Sequelize, { ...options, password: mark });
  const db = new Sequelize({ ...options, databaseVersion: "16.0.0", password: mark });
  await call("Sequelize.query", db, "fail ?", { replacements: [mark] });
  await call("Sequelize.query", db, "fail $1", { bind: [mark] });
  await db.close();
}
