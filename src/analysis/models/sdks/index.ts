import type { Model } from "../model.js";
import { ai } from "./ai.js";
import { anthropic } from "./anthropic.js";
import { aws } from "./aws.js";
import { betterAuth } from "./better-auth.js";
import { bun } from "./bun.js";
import { deno } from "./deno.js";
import { drizzle } from "./drizzle.js";
import { fsExtra } from "./fs-extra.js";
import { ky } from "./ky.js";
import { kysely } from "./kysely.js";
import { mcp } from "./mcp.js";
import { mongoose } from "./mongoose.js";
import { nestJwt } from "./nest-jwt.js";
import { next } from "./next.js";
import { nodemailer } from "./nodemailer.js";
import { openai } from "./openai.js";
import { postgres } from "./postgres.js";
import { reactDom } from "./react-dom.js";
import { sequelize } from "./sequelize.js";
import { slack } from "./slack.js";
import { stripe } from "./stripe.js";
import { supabase } from "./supabase.js";
import { typeorm } from "./typeorm.js";
import { undici } from "./undici.js";

/** Packages that are too large to install for every run of the tests. */
export const SDK_MODELS: readonly Model[] = [
  ai,
  anthropic,
  aws,
  betterAuth,
  bun,
  deno,
  drizzle,
  fsExtra,
  ky,
  kysely,
  mcp,
  mongoose,
  nestJwt,
  next,
  nodemailer,
  openai,
  postgres,
  reactDom,
  sequelize,
  slack,
  stripe,
  supabase,
  typeorm,
  undici,
];
