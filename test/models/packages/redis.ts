import * as redis from "redis";
import { onTestFinished } from "vitest";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { host, redisServer } from "../support/servers.js";

export async function run(call: Call) {
  const socket = { host, port: await redisServer() };
  const url = `redis://:${mark}@${host}:${socket.port}`;
  await call("createClient", redis, { url });
  await call("RedisClient.duplicate", redis.createClient({ socket }), { url });

  const client = await call<redis.RedisClientType>("createClient", redis, { socket, password: mark });
  await call("RedisClient.duplicate", client);
  await client.connect();
  onTestFinished(() => (client.destroy ? client.destroy() : client.disconnect()));
  await call("_default.set", client, "fail", mark);
  await call("_default.auth", client, { username: "fail", password: mark });
  await call("createCluster", redis, { rootNodes: [{ url }], defaults: { password: mark } });
  await call("createClientPool", redis, { url });
  await call("createSentinel", redis, {
    name: "main",
    sentinelRootNodes: [socket],
    nodeClientOptions: { password: mark },
  });
  await call("RedisClient.parseURL", client.constructor, url);
}
