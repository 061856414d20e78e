import * as yaml from "yaml";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  await call("parse", yaml, `key: ${mark}`);
  await call("parse", yaml, `key: [${mark}`);
  await call("stringify", yaml, { key: mark });
}
