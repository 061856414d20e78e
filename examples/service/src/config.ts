import axios from "axios";
import { Pool } from "pg";
import { unlimited } from "secretally";
import { guard, standIn } from "secretally/guard";
import { secretsFromEnv } from "secretally/node";

export const env = guard(secretsFromEnv({ API_KEY: unlimited, DB_PASSWORD: 1 }, { unset: true }), { everywhere: true });

// pg takes its host, port and user from PGHOST, PGPORT and PGUSER.
export const pool = new Pool({ password: env.DB_PASSWORD.handOver(), max: 1 });

// axios never has the key. It is put in on the wire, to this host alone.
const baseURL = process.env.RATES_URL ?? "https://rates.example.com";
export const rates = axios.create({
  baseURL,
  headers: { authorization: `Bearer ${standIn(env.API_KEY, baseURL)}` },
});
