import type { Model } from "../model.js";

export const debug: Model = {
  packages: ["debug"],
  calls: {
    "Debugger() Debugger.log Debug.log": { logs: true },
  },
};
