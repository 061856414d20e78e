import winston from "winston";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const options = () => ({ transports: [new winston.transports.Stream({ stream: process.stdout })] });
  for (const { levels } of [winston.config.npm, winston.config.cli, winston.config.syslog]) {
    for (const level of Object.keys(levels)) {
      await call("LeveledLogMethod()", [winston.createLogger({ ...options(), levels, level }), level], mark);
    }
  }
  const logger = winston.createLogger(options());
  await call("LogMethod()", [logger, "log"], "info", "ready", { key: mark });
  await call("Logger.write", logger, { level: "info", [Symbol.for("level")]: "info", message: mark });
  await call("Profiler.done", logger.startTimer(), { message: mark });
  (await call<winston.Logger>("createLogger", winston, { ...options(), defaultMeta: { key: mark } })).info("ready");

  winston.configure(options());
  for (const [owner, on] of [
    ["Logger.", logger],
    ["", winston],
  ] as const) {
    (await call<winston.Logger>(`${owner}child`, on, { key: mark })).info("ready");
    await call(`${owner}profile`, on, mark);
    on.profile(mark);
  }
  for (const name of ["add", "get"])
    (
      await call<winston.Logger>(`Container.${name}`, new winston.Container(), "app", {
        ...options(),
        defaultMeta: { key: mark },
      })
    ).info("ready");
  for (const settings of [{ auth: { username: "app", password: mark } }, { headers: { key: mark } }])
    await call("new HttpTransportInstance", winston.transports.Http, settings);
}
