import type { Model } from "../model.js";

export const winston: Model = {
  packages: ["winston"],
  majors: { winston: [2, 3] },
  calls: {
    // The type of every level's method.
    "LeveledLogMethod() LogMethod()": { logs: true },
    "Logger.write Logger.profile profile Profiler.done": { logs: true },
    // Metadata is part of every later line.
    "Logger.child child": { logs: ["0"] },
    createLogger: { logs: ["0.defaultMeta"] },
    "Container.add Container.get": { logs: ["1.defaultMeta"] },
    "new HttpTransportInstance": { holds: [{ from: ["0.auth", "0.headers"], result: ["auth", "headers", "options"] }] },
    "*": { uses: true },
  },
  older: [{ upTo: 2, calls: { "LoggerInstance.profile Winston.profile ProfileHandler.done": { logs: true } } }],
};
