import { MongoClient } from "mongodb";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, mongoServer } from "../support/servers.js";

export const internals = [
  "s",
  "topology",
  "client",
  "db",
  "cursorFilter",
  "cursorClient",
  "pipeline",
  "session",
  "cursorSession",
];

export async function run(call: Call) {
  const address = `${host}:${await mongoServer()}/?authMechanism=PLAIN`;
  for (const args of [
    [`mongodb://app:${mark}@${address}`],
    [`mongodb://${address}`, { auth: { username: "app", password: mark } }],
  ]) {
    await call("new MongoClient", MongoClient, ...args);
    const client = await call<MongoClient>("MongoClient.connect", MongoClient, ...args);
    await call("Db.collection", await call("MongoClient.db", client, "shop"), "orders");
    await call("Collection.insertOne", client.db("shop").collection("fail"), { key: mark });
    for (const name of ["find", "aggregate"])
      await call(`Collection.${name}`, client.db("shop").collection("orders"), name === "find" ? {} : []);
    await client.close();
  }
  const orders = new MongoClient(`mongodb://${address.replace(/\?.*/, "")}`).db("shop").collection("orders");
  await call("FindCursor.limit", await call("Collection.find", orders, { key: mark }), 1);
  await call("Collection.aggregate", orders, [{ $match: { key: mark } }]);
}
