import type { Model } from "../model.js";

export const slack: Model = {
  packages: ["@slack/web-api"],
  majors: { "@slack/web-api": [8] },
  calls: {
    "new WebClient": { holds: [{ from: ["0"], result: ["token"] }] },
    "WebClient.apiCall": { uses: true },
  },
};
