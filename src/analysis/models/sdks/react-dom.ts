import type { Model } from "../model.js";

export const reactDom: Model = {
  packages: ["react-dom"],
  majors: { "react-dom": [19] },
  calls: {
    "renderToString renderToStaticMarkup renderToReadableStream": { copies: ["0"] },
  },
};
