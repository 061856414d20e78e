import type { Model } from "../model.js";

export const consola: Model = {
  packages: ["consola"],
  majors: { consola: [2, 3] },
  calls: {
    // The type of every level's method.
    "LogFn() LogFn.raw": { logs: true },
    "Consola.withTag Consola.withDefaults": { logs: ["0"] },
    "createConsola Consola.create new Consola": { logs: ["0.defaults"] },
    "align box centerAlign leftAlign rightAlign colorize formatTree stripAnsi ColorFunction()": { copies: ["0+"] },
    "*": { uses: true },
  },
  older: [
    {
      upTo: 2,
      calls: {
        [`Consola.fatal Consola.error Consola.warn Consola.log Consola.info Consola.start Consola.success Consola.ready
          Consola.debug Consola.trace`]: { logs: true },
        "Consola.withScope": { logs: ["0"] },
      },
    },
  ],
};
