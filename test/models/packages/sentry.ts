import * as core from "@sentry/core";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  await call("normalize", core, { key: mark });
  await call("truncate", core, mark, 100);
  await call("makeDsn", core, `https://${mark}@127.0.0.1/1`);
}
