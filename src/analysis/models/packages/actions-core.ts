import type { Model } from "../model.js";

export const actionsCore: Model = {
  packages: ["@actions/core"],
  majors: { "@actions/core": [2, 3] },
  calls: {
    "debug info notice warning error setFailed startGroup": { logs: true },
    group: { logs: ["0"], calls: ["1"], returns: ["result"] },
    "exportVariable addPath": { sends: { channel: "environment", values: ["0+"] } },
    "setOutput saveState Summary.*": { sends: { channel: "file", values: ["0+"] } },
    "toPosixPath toWin32Path toPlatformPath": { copies: ["0"] },
    "setSecret *": { uses: true },
  },
};
