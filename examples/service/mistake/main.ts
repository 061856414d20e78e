import { execFileSync } from "node:child_process";
import { env, pool, rates } from "../src/config.js";

export async function checkDatabase() {
  try {
    await pool.query("select 1");
  } catch {
    console.error("the database is down", pool.options.password);
  }
}

export function downloadRates(url: string) {
  return env.API_KEY.exposeSecret((key) => execFileSync("curl", ["-H", `authorization: Bearer ${key}`, url]));
}

export function renewKey() {
  return rates.post("/keys/renew", { key: env.API_KEY });
}
