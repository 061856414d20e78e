import type { Behaviour, Holding, Model, Source } from "../model.js";

const credentials = ["options.password", "options.sentinelPassword", "options.tls", "condition.auth"];

/** An error has the arguments of its command. Where a failed login is the cause, `login` is what that was given. */
function commands(...login: Source[]): Record<string, Behaviour> {
  const holds: Holding[] = [{ from: ["0+", ...login], error: ["command.args"] }];
  const withKeys = (...values: Source[]): Behaviour => ({ sends: { channel: "key", values }, holds });
  return {
    "RedisCommander.hello RedisCommander.acl RedisCommander.config RedisCommander.echo RedisCommander.ping": { holds },
    "RedisCommander.call RedisCommander.callBuffer": withKeys("1"),
    "RedisCommander.eval RedisCommander.evalsha RedisCommander.fcall": { holds },
    [`RedisCommander.del RedisCommander.unlink RedisCommander.exists RedisCommander.touch
      RedisCommander.watch RedisCommander.mget RedisCommander.mgetBuffer RedisCommander.rename
      RedisCommander.renamenx RedisCommander.copy RedisCommander.sinter RedisCommander.sunion
      RedisCommander.sdiff RedisCommander.subscribe RedisCommander.psubscribe`]: withKeys("0+"),
    "RedisCommander.mset RedisCommander.msetnx": withKeys("0.#keys", "0.0", "2", "4", "6"),
    "RedisCommander.*": withKeys("0"),
  };
}

const emitsLogin = (from: Source[], ...passwords: Source[]): Behaviour => ({
  holds: [
    { from, result: credentials },
    { from: passwords, emitted: ["command.args"] },
  ],
});

export const ioredis: Model = {
  packages: ["ioredis"],
  majors: { ioredis: [5, 6] },
  calls: {
    "new Redis Redis.createClient": { holds: [{ from: ["0+"], result: credentials }] },
    "Redis.duplicate": { holds: [{ from: ["this", "0"], result: credentials }] },
    "new Cluster": { holds: [{ from: ["1"], result: ["options.redisOptions"] }] },
    "new Command": { holds: [{ from: ["1"], result: ["args"] }] },
    // An error leaves out its arguments.
    "RedisCommander.auth": { uses: true },
    ...commands(),
    "*": { uses: true },
  },
  older: [
    {
      upTo: 5,
      calls: {
        "new Redis Redis.createClient": emitsLogin(["0+"], "0+.password"),
        "Redis.duplicate": emitsLogin(["this", "0"], "this.options.password", "0.password"),
        "RedisCommander.auth": { holds: [{ from: ["0+"], error: ["command.args"] }] },
        ...commands("this.options.password"),
      },
    },
  ],
  borrows: {
    "new Redis": { keeps: ["0+.tls"] },
    "RedisCommander.*": { reads: ["0+"] },
  },
};
