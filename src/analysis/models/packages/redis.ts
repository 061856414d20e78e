import type { Holding, Model } from "../model.js";

// A client prints without its options, and its errors have no arguments.
const client = (...from: string[]): Holding[] => [
  { from, result: ["options.url", "options.password"], hiddenAt: "options" },
];

// `_default` is the table of commands, from which the client's methods are mapped. `modules` has `json` and the like.
export const redis: Model = {
  packages: ["redis", "@redis/*"],
  majors: { redis: [4, 5, 6], "@redis/client": [1, 5, 6] },
  calls: {
    createClient: { holds: client("0") },
    "RedisClient.duplicate": { holds: client("this", "0") },
    "RedisClient.connect": { returns: ["this"] },

    "_default.auth _default.AUTH _default.hello _default.HELLO _default.aclSetUser _default.configSet": { uses: true },
    "_default.echo _default.ping": { uses: true },
    "_default.eval _default.evalSha _default.fCall": { sends: { channel: "key", values: ["1.keys"] } },
    "_default.rename _default.renameNX _default.copy": { sends: { channel: "key", values: ["0", "1"] } },
    "_default.mSet _default.mSetNX": { sends: { channel: "key", values: ["0.#keys", "0.0.0"] } },
    "RedisClient.sendCommand": { sends: { channel: "key", values: ["0.1"] } },
    "_default.* modules.* RedisClient.watch RedisClient.subscribe RedisClient.pSubscribe": {
      sends: { channel: "key", values: ["0"] },
    },
    "createCluster createClientPool createSentinel": { holds: [{ from: ["0"], result: [], hiddenAt: "" }] },
    "RedisClient.parseURL": { copies: ["0"] },
    "*": { uses: true },
  },
};
