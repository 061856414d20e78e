import { DataSource } from "typeorm";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host, postgresServer } from "../../../models/support/servers.js";

export const internals = ["driver", "manager", "relationLoader", "relationIdLoader"];

export async function run(call: Call) {
  const port = await postgresServer();
  for (const options of [{ host, port, password: mark }, { url: `postgres://app:${mark}@${host}:${port}/orders` }])
    await call("new DataSource", DataSource, { type: "postgres", ...options });
}
