import type { RTSecret } from "../../runtime/rt-secret.js";
import { parseOrigins, type Origin } from "../network/origins.js";
import { isObject, isSecret } from "../objects/read.js";
import { optionsOf } from "../options.js";

/** What a call of `standIn` asks for. */
export interface StandInRequest {
  readonly secret: RTSecret<unknown>;
  readonly origins: readonly Origin[];
  readonly inUrl: boolean;
  readonly prefix: string;
}

export function standInRequestOf(secret: unknown, to: unknown, options: unknown): StandInRequest {
  if (!isObject(secret) || !isSecret(secret)) throw new TypeError("standIn takes an RTSecret, not a bare value.");
  if (!("tryExposeSecret" in secret)) {
    throw new TypeError("standIn takes an RTSecret, as it counts requests at run time. Call toRuntime() on a Secret.");
  }
  const origins = parseOrigins(Array.isArray(to) ? to : [to], "standIn");
  if (!origins.length) throw new TypeError("standIn needs at least one host.");
  const { inUrl = false, prefix = "" } = optionsOf("standIn", options, { inUrl: "boolean", prefix: "string" }) as {
    inUrl?: boolean;
    prefix?: string;
  };
  if (!/^[!-~]*$/.test(prefix)) throw new TypeError("The prefix of a stand-in must be ASCII, without spaces.");
  return { secret: secret as RTSecret<unknown>, origins, inUrl, prefix };
}
