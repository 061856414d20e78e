import type { Model } from "../model.js";

export const pino: Model = {
  packages: ["pino", "pino-std-serializers"],
  majors: { pino: [9, 10], "pino-std-serializers": [7] },
  calls: {
    "LogFn()": { logs: true },
    "BaseLogger.silent": { uses: true },
    // Bindings are part of every later line.
    "LoggerExtras.child": { logs: ["0", "1.msgPrefix"] },
    "LoggerExtras.setBindings": { logs: ["0"] },
    pino: { logs: ["0.base", "0.name", "0.msgPrefix"] },
    "err errWithCause": { merges: ["0"] },
    "req res": { copies: ["0"] },
    "*": { uses: true },
  },
};
