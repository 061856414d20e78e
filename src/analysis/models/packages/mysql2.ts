import type { Holding, Model } from "../model.js";

// The promise API wraps the callback API's object, as `connection` or `pool`.
const connection = ["config.password", "connection"];
const pool = ["config.connectionConfig", "pool"];

// `query` fills in the values itself, and `execute` leaves that to the server.
const query: Holding[] = [{ from: ["0", "1"], error: ["sql"] }];
const execute: Holding[] = [{ from: ["0.sql"], error: ["sql"] }];

export const mysql2: Model = {
  packages: ["mysql2"],
  majors: { mysql2: [2, 3] },
  calls: {
    createConnection: { holds: [{ from: ["0"], result: connection }] },
    createPool: { holds: [{ from: ["0"], result: pool }] },
    "Connection.promise": { holds: [{ from: ["this"], result: ["config.password", "connection"] }] },
    "Pool.promise": { holds: [{ from: ["this"], result: ["pool"] }] },
    "Pool.getConnection": { holds: [{ from: ["this"], result: ["config", "connection"] }] },
    "Connection.query Pool.query": { holds: query },
    "Connection.execute Pool.execute": { holds: execute },
    [`format escape escapeId raw Connection.format Connection.escape Connection.escapeId Pool.format Pool.escape
      Pool.escapeId`]: { copies: ["0+"] },
    "PoolCluster.add": { holds: [{ from: ["0+"], result: [], as: "receiver" }] },
    "*": { uses: true },
  },
};
