import type { Model } from "../model.js";

export const mongoose: Model = {
  packages: ["mongoose"],
  majors: { mongoose: [9] },
  calls: {
    connect: {
      holds: [
        { from: ["0"], result: ["connection._connectionString"] },
        { from: ["1.pass"], result: ["connection.pass"] },
      ],
    },
    createConnection: {
      holds: [
        { from: ["0"], result: [] },
        { from: ["1.pass"], result: ["pass"] },
      ],
    },
    "Connection.asPromise": { returns: ["this"] },
  },
};
