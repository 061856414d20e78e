import * as z from "zod";
import * as z3 from "zod/v3";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  for (const name of ["parse", "parseAsync", "safeParse", "safeParseAsync"]) {
    await call(`ZodType.${name}`, z.string(), mark);
    await call(`ZodType.${name}`, z3.string(), mark);
    await call(name, z, z.string(), mark);
  }
  await call("ZodType.parse", z.email(), mark);
  await call("ZodType.parse", z3.string().email(), mark);
  await call("enum", z, [mark]);
  await call("ZodEnum.optional", z.enum([mark]));
}
