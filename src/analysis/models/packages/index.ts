import type { Model } from "../model.js";
import { actionsCore } from "./actions-core.js";
import { argon2 } from "./argon2.js";
import { axios } from "./axios.js";
import { bcrypt } from "./bcrypt.js";
import { consola } from "./consola.js";
import { debug } from "./debug.js";
import { execa } from "./execa.js";
import { express } from "./express.js";
import { fastify } from "./fastify.js";
import { got } from "./got.js";
import { hono } from "./hono.js";
import { ioredis } from "./ioredis.js";
import { jose } from "./jose.js";
import { jsonwebtoken } from "./jsonwebtoken.js";
import { knex } from "./knex.js";
import { koa } from "./koa.js";
import { lodash } from "./lodash.js";
import { lruCache } from "./lru-cache.js";
import { mongodb } from "./mongodb.js";
import { mysql2 } from "./mysql2.js";
import { nest } from "./nest.js";
import { octokit } from "./octokit.js";
import { opentelemetry } from "./opentelemetry.js";
import { pg } from "./pg.js";
import { pino } from "./pino.js";
import { qs } from "./qs.js";
import { react } from "./react.js";
import { redis } from "./redis.js";
import { sentry } from "./sentry.js";
import { valibot } from "./valibot.js";
import { winston } from "./winston.js";
import { yaml } from "./yaml.js";
import { zod } from "./zod.js";

export const PACKAGE_MODELS: readonly Model[] = [
  actionsCore,
  argon2,
  axios,
  bcrypt,
  consola,
  debug,
  execa,
  express,
  fastify,
  got,
  hono,
  ioredis,
  jose,
  jsonwebtoken,
  knex,
  koa,
  lodash,
  lruCache,
  mongodb,
  mysql2,
  nest,
  octokit,
  opentelemetry,
  pg,
  pino,
  qs,
  react,
  redis,
  sentry,
  valibot,
  winston,
  yaml,
  zod,
];
