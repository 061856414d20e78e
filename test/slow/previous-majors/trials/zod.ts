import { z } from "zod";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export async function run(call: Call) {
  const mode = z.enum(["live", "test"]);
  for (const name of ["parse", "parseAsync", "safeParse", "safeParseAsync", "spa"]) {
    await call(`ZodType.${name}`, z.string(), mark);
    await call(`ZodType.${name}`, mode, mark);
    await call(`ZodType.${name}`, z.literal("live"), mark);
    await call(`ZodType.${name}`, z.object({ mode }), { mode: mark });
  }
}
