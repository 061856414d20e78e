import { Console } from "node:console";
import { createContextKey, diag, DiagLogLevel, ROOT_CONTEXT, trace } from "@opentelemetry/api";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const { error, warn, info, debug } = new Console(process.stdout);
  diag.setLogger({ error, warn, info, debug, verbose: debug }, DiagLogLevel.ALL);
  for (const level of ["error", "warn", "info", "debug", "verbose"])
    await call("DiagLogFunction()", [diag, level], mark);
  diag.disable();
  const context = await call("Context.setValue", ROOT_CONTEXT, Symbol("key"), mark);
  await call("Context.deleteValue", context, Symbol("other"));
  await call("TraceAPI.deleteSpan", trace, context);
  await call("createContextKey", { createContextKey }, mark);
}
