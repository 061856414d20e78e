import type { Model } from "../model.js";

export const consola: Model = {
  packages: ["consola"],
  calls: {
    // The type of every level's method.
    "LogFn() LogFn.raw": { logs: true },
    "Consola.withTag Consola.withDefaults": { logs: ["0"] },
    "createConsola Consola.create": { logs: ["0.defaults"] },
    "*": { uses: true },
  },
};
