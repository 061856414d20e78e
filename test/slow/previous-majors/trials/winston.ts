import winston from "winston";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export async function run(call: Call) {
  const logger = new winston.Logger({ transports: [new winston.transports.Console({ level: "silly" })] });
  for (const level of Object.keys(winston.config.npm.levels)) await call("LeveledLogMethod()", [logger, level], mark);
  await call("LogMethod()", [logger, "log"], "info", "ready", { key: mark });
  await call("ProfileHandler.done", logger.startTimer(), mark);
  for (const [owner, on] of Object.entries({ LoggerInstance: logger, Winston: winston })) {
    await call(`${owner}.profile`, on, mark);
    on.profile(mark);
  }
  for (const settings of [{ auth: { username: "app", password: mark } }, { headers: { key: mark } }])
    await call("new HttpTransportInstance", winston.transports.Http, settings);
}
