import type { Model } from "../model.js";

// Each service's client and commands extend these two classes.
export const aws: Model = {
  packages: ["@aws-sdk/*", "@smithy/*"],
  majors: { "@aws-sdk/*": [3], "@smithy/core": [3] },
  calls: {
    "new Client": {
      holds: [{ from: ["0.credentials"], result: ["config.credentials"], hiddenAt: "config.credentials" }],
    },
    "new Command": { holds: [{ from: ["0"], result: ["input"] }] },
    "Client.send getSignedUrl": { uses: true },
  },
};
