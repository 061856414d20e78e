import { execFileSync } from "node:child_process";
import { env, rates } from "../src/config.js";

export async function checkUpstream() {
  try {
    await rates.get("/rates/EUR");
  } catch (error) {
    console.error("the upstream is down", error);
  }
}

export function downloadRates(url: string) {
  return env.API_KEY.exposeSecret((key) => execFileSync("curl", ["-H", `authorization: Bearer ${key}`, url]));
}

export function renewKey() {
  return rates.post("/keys/renew", { key: env.API_KEY });
}
