import type { Holding, Model } from "../model.js";

const command: Holding[] = [{ from: ["0+"], error: ["command.args"] }];
const credentials = ["options.password", "options.sentinelPassword", "options.tls", "condition.auth"];

export const ioredis: Model = {
  packages: ["ioredis"],
  calls: {
    "new Redis Redis.createClient": { holds: [{ from: ["0+"], result: credentials }] },
    "Redis.duplicate": { holds: [{ from: ["this", "0"], result: credentials }] },
    "new Cluster": { holds: [{ from: ["1"], result: ["options.redisOptions"] }] },

    // An error leaves out its arguments.
    "RedisCommander.auth": { uses: true },
    "RedisCommander.hello RedisCommander.acl RedisCommander.config RedisCommander.echo RedisCommander.ping": {
      holds: command,
    },
    "RedisCommander.call RedisCommander.callBuffer": { sends: { channel: "key", values: ["1"] }, holds: command },
    "RedisCommander.eval RedisCommander.evalsha RedisCommander.fcall": { holds: command },
    [`RedisCommander.del RedisCommander.unlink RedisCommander.exists RedisCommander.touch
      RedisCommander.watch RedisCommander.mget RedisCommander.mgetBuffer RedisCommander.rename
      RedisCommander.renamenx RedisCommander.copy RedisCommander.sinter RedisCommander.sunion
      RedisCommander.sdiff RedisCommander.subscribe RedisCommander.psubscribe`]: {
      sends: { channel: "key", values: ["0+"] },
      holds: command,
    },
    "RedisCommander.mset RedisCommander.msetnx": {
      sends: { channel: "key", values: ["0.#keys", "0.0", "2", "4", "6"] },
      holds: command,
    },
    "RedisCommander.*": { sends: { channel: "key", values: ["0"] }, holds: command },
    "*": { uses: true },
  },
  borrows: {
    "new Redis": { keeps: ["0+.tls"] },
    "RedisCommander.*": { reads: ["0+"] },
  },
};
