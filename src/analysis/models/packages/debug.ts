import type { Model } from "../model.js";

export const debug: Model = {
  packages: ["debug"],
  majors: { debug: [3, 4] },
  calls: {
    "Debugger() Debug.log": { logs: true },
    // A namespace starts each line.
    "Debug() Debugger.extend": { logs: ["0"] },
    "Debug.enable": { sends: { channel: "environment", values: ["0"] } },
    "Debug.coerce": { returns: ["0"] },
    "*": { uses: true },
  },
};
