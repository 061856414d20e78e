import type { Model } from "../model.js";

export const yaml: Model = {
  packages: ["yaml"],
  majors: { yaml: [1, 2] },
  calls: {
    "Document.set Document.setIn Document.add Document.addIn": { stores: ["this", "0+"] },
    // A syntax error quotes the lines around it.
    parse: { copies: ["0"], holds: [{ from: ["0"], error: ["message", "stack"] }] },
    "*": { copies: ["this", "0+"] },
  },
  older: [{ upTo: 1, calls: { parse: { copies: ["0"], holds: [{ from: ["0"], error: ["source"] }] } } }],
};
