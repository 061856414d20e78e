import axios from "axios";
import { Pool } from "pg";
import { unlimited } from "secretally";
import { guard } from "secretally/guard";
import { secretsFromEnv } from "secretally/node";

export const env = guard(secretsFromEnv({ API_KEY: unlimited, DB_PASSWORD: 1 }, { unset: true }));

// pg takes its host, port and user from PGHOST, PGPORT and PGUSER.
export const pool = new Pool({ password: env.DB_PASSWORD.handOver(), max: 1 });

export const rates = axios.create({
  baseURL: process.env.RATES_URL,
  headers: { authorization: `Bearer ${env.API_KEY.handOver()}` },
});
