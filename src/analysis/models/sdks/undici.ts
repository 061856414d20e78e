import type { Model } from "../model.js";

// Its `fetch`, `Response` and the like are the standard ones.
export const undici: Model = {
  packages: ["undici"],
  majors: { undici: [7] },
  calls: {
    "request Dispatcher.request": { uses: true },
    "new ProxyAgent": { holds: [{ from: ["0"], result: [] }] },
  },
};
