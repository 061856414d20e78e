import fastify, { type FastifyBaseLogger } from "fastify";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const { log } = fastify({ logger: { stream: process.stdout } });
  (await call<FastifyBaseLogger>("FastifyBaseLogger.child", log, { key: mark })).info("ready");
}
