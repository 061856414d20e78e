import { Mongoose, type Connection } from "mongoose";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { host, mongoServer } from "../../../models/support/servers.js";

export const internals = [
  "Schema",
  "connections",
  ...["base", "client", "db", "$initialConnection"].flatMap((key) => [key, `connection.${key}`]),
];

export async function run(call: Call) {
  const address = `${host}:${await mongoServer()}/?authMechanism=PLAIN`;
  for (const args of [[`mongodb://app:${mark}@${address}`], [`mongodb://${address}`, { user: "app", pass: mark }]]) {
    await (await call<Mongoose>("connect", new Mongoose(), ...args)).disconnect();
    const opened = { createConnection: (...given: [string]) => new Mongoose().createConnection(...given).asPromise() };
    await (await call<Connection>("createConnection", opened, ...args)).close();
  }
}
