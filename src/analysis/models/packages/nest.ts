import type { Model } from "../model.js";

export const nest: Model = {
  packages: ["@nestjs/common"],
  majors: { "@nestjs/common": [11, 12] },
  calls: {
    "Logger.log Logger.fatal Logger.error Logger.warn Logger.debug Logger.verbose": { logs: true },
    [`ConsoleLogger.log ConsoleLogger.fatal ConsoleLogger.error ConsoleLogger.warn ConsoleLogger.debug
      ConsoleLogger.verbose`]: { logs: true },
    [`LoggerService.log LoggerService.fatal LoggerService.error LoggerService.warn LoggerService.debug
      LoggerService.verbose`]: { logs: true },
    // The context starts each line.
    "new Logger new ConsoleLogger ConsoleLogger.setContext": { logs: ["0"] },
  },
};
