import { hkdfSync, randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { RTSecret, unlimited } from "secretally";
import { seal, unsealRuntime } from "secretally/seal";
import type { SigningKey } from "./tokens.js";

/** The key that signs refresh tokens. It is made on the first start, and kept on disk only in sealed form. */
export async function loadRefreshKey(path: string, signingKey: SigningKey): Promise<SigningKey> {
  const sealingKey = new Uint8Array(signingKey.exposeSecret((k) => hkdfSync("sha256", k, "", "sealing", 32)));
  try {
    if (!existsSync(path)) {
      const fresh = RTSecret.newWith(() => randomBytes(32).toString("hex"), unlimited);
      writeFileSync(path, await seal(fresh, sealingKey), { mode: 0o600 });
    }
    return await unsealRuntime(readFileSync(path, "utf8"), sealingKey, "string", unlimited);
  } finally {
    sealingKey.fill(0);
  }
}
