import * as core from "@actions/core";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const { exitCode } = process;
  for (const name of ["debug", "info", "notice", "warning", "error", "setFailed", "startGroup"])
    await call(name, core, mark);
  process.exitCode = exitCode;
  await call("group", core, mark, async () => {});
}
