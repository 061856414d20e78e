import { pino, type Logger } from "pino";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const make = () => pino({ level: "trace" }, process.stdout);
  for (const level of Object.keys(pino.levels.values)) await call("LogFn()", [make(), level], { key: mark }, "ready");
  await call("BaseLogger.silent", make(), mark);
  (await call<Logger>("LoggerExtras.child", make(), { key: mark })).info("ready");
  (await call<Logger>("LoggerExtras.child", make(), {}, { msgPrefix: mark })).info("ready");
  await call("err", pino.stdSerializers, Object.assign(new Error("refused"), { key: mark }));
  const logger = make();
  await call("LoggerExtras.setBindings", logger, { key: mark });
  logger.info("ready");
  for (const options of [{ base: { key: mark } }, { name: mark }, { msgPrefix: mark }]) {
    (await call<Logger>("pino", pino, options, process.stdout)).info("ready");
  }
  await call("req", pino.stdSerializers, { headers: { authorization: mark } });
}
