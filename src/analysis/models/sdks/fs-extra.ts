import type { Model } from "../model.js";

// What it exports unchanged has the model of `node:fs`.
export const fsExtra: Model = {
  packages: ["fs-extra"],
  majors: { "fs-extra": [11] },
  calls: {
    [`writeFile appendFile write writev outputFile outputFileSync writeJson writeJSON writeJsonSync writeJSONSync
      outputJson outputJSON outputJsonSync outputJSONSync`]: {
      sends: { channel: "file", values: ["1"], unlessPrivate: true },
    },
  },
  borrows: { "writeFile appendFile write writev outputFile": { reads: ["1"] } },
};
