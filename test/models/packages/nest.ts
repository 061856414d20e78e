import { ConsoleLogger, Logger } from "@nestjs/common";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  for (const level of ["log", "fatal", "error", "warn", "debug", "verbose"]) {
    await call(`Logger.${level}`, new Logger("App"), mark);
    await call(`Logger.${level}`, Logger, mark);
    await call(`ConsoleLogger.${level}`, new ConsoleLogger(), { key: mark });
    await call(`LoggerService.${level}`, new ConsoleLogger(), "ready", mark);
  }
  (await call<Logger>("new Logger", Logger, mark)).log("ready");
  (await call<Logger>("new ConsoleLogger", ConsoleLogger, mark)).log("ready");
  const logger = new ConsoleLogger();
  await call("ConsoleLogger.setContext", logger, mark);
  logger.log("ready");
}
