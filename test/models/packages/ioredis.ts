import { once } from "node:events";
import { Cluster, Command, Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { namesIn } from "../../../src/analysis/models/catalogue.js";
import { ioredis } from "../../../src/analysis/models/packages/ioredis.js";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, redisServer } from "../support/servers.js";

export const internals = ["connector", "maintenanceManager", "dataHandler", "connectionPool", "subscriber"];

export async function run(call: Call) {
  const address = { host, port: await redisServer(), lazyConnect: true };
  for (const options of [{ password: mark }, { sentinelPassword: mark }, { tls: { passphrase: mark } }]) {
    await call("Redis.createClient", Redis, { ...address, ...options });
    await call("Redis.duplicate", await call("new Redis", Redis, { ...address, ...options }));
    await call("Redis.duplicate", new Redis(address), options);
  }
  await call("new Redis", Redis, `redis://:${mark}@${host}:${address.port}`, { lazyConnect: true });
  await call("new Cluster", Cluster, [address], { lazyConnect: true, redisOptions: { password: mark } });

  // Only a client that has connected has a `condition`.
  const eager = { ...address, lazyConnect: false, password: mark };
  const client = await call<Redis>("new Redis", Redis, eager);
  const clients = [
    client,
    await call<Redis>("Redis.createClient", Redis, eager),
    await call<Redis>("Redis.duplicate", client),
  ];
  onTestFinished(() => clients.forEach((each) => each.disconnect()));
  await Promise.all(clients.map((each) => each.ping()));
  await call("RedisCommander.get", client, "fail");
  const commands = Object.keys(ioredis.calls)
    .flatMap(namesIn)
    .filter((name) => name.startsWith("RedisCommander."));
  for (const name of commands) await call(name.replace("*", "set"), client, "fail", mark);

  // The server refuses this user.
  const refused = { ...eager, username: "fail", retryStrategy: () => null };
  const failures = [
    () => call<Redis>("new Redis", Redis, refused),
    () => call<Redis>("Redis.createClient", Redis, refused),
    () => call<Redis>("Redis.duplicate", new Redis({ ...refused, lazyConnect: true }), { lazyConnect: false }),
    () => call<Redis>("Redis.duplicate", new Redis(address), refused),
  ];
  for (const [index, name] of commands.entries()) {
    const failing = await failures[index % failures.length]();
    const failure = once(failing, "error");
    if (name !== "RedisCommander.auth") await call(name.replace("*", "set"), failing, "key", "value");
    await failure;
    failing.disconnect();
  }
  await call("new Command", Command, "set", ["key", mark]);
}
