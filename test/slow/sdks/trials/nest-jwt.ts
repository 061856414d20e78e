import "reflect-metadata";
import { JwtService } from "@nestjs/jwt";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export const internals = ["options"];

export async function run(call: Call) {
  for (const name of ["secret", "privateKey"]) await call("new JwtService", JwtService, { [name]: mark });
  const service = new JwtService({});
  for (const suffix of ["", "Async"]) {
    await call(`JwtService.sign${suffix}`, service, { key: mark }, { secret: "other" });
    const token = await call(`JwtService.sign${suffix}`, service, {}, { secret: mark });
    for (const given of [token, "forged"]) await call(`JwtService.verify${suffix}`, service, given, { secret: mark });
  }
}
