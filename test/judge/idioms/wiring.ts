// How a service gets its secret at start-up. These open `key` themselves, or wrap the last command-line argument.

import { idioms } from "../idiom.js";

export const wiring = idioms(["text"], {
  "constant of a module": `
    const $config = { db: { host: "db", password: key.handOver() } };
    ---
    const $out = $config.db.«password¦host»;`,
  "loader with a cache": `
    let $loaded: { host: string; password: string } | undefined;
    const $getConfig = () => ($loaded ??= { host: "db", password: key.handOver() });
    ---
    const $out = $getConfig().«password¦host»;`,
  "async loader": `
    const $load = async () => ({ host: "db", password: key.handOver() });
    const $ready = $load();
    ---
    const $out = (await $ready).«password¦host»;`,
  "services built in layers": `
    class $Config { readonly host = "db".toString(); readonly password = key.handOver(); }
    class $Repository {
      constructor(private readonly config: $Config) {}
      describe() { return this.config.«password¦host»; }
    }
    class $Controller {
      constructor(private readonly repository: $Repository) {}
      health() { return { database: this.repository.describe() }; }
    }
    const $controller = new $Controller(new $Repository(new $Config()));
    ---
    const $out = $controller.health().database;`,
  "static block": `
    class $Env {
      static host = "db";
      static password: string;
      static { $Env.password = key.handOver(); }
    }
    ---
    const $out = $Env.«password¦host»;`,
  "wrapper passed to a client": `
    class $Client {
      readonly headers: { accept: string; authorization: string };
      constructor(token: RTSecret<string>) {
        this.headers = { accept: "text/plain", authorization: \`Bearer \${token.handOver()}\` };
      }
    }
    ---
    const $out = new $Client(key).headers.«authorization¦accept»;`,
  "default of a parameter": `
    const $connect = (host: string, password = key.handOver()) => ({ host, password });
    ---
    const $out = $connect("db").«password¦host»;`,
  "source: a field": `
    const $flags = { host: "db", token: process.argv.at(-1)! };
    const $wrapped = RTSecret.new($flags.token, unlimited);
    const $out = $flags.«token¦host»;`,
  "source: a variable": `
    const $raw = process.argv.at(-1)!;
    const $wrapped = Secret.new($raw, 1);
    const $out = «$raw¦String($raw.length)»;`,
  "source: the object around it": `
    const { values: $flags } = parseArgs({
      args: process.argv.slice(-2),
      options: { token: { type: "string" }, host: { type: "string", default: "db" } },
    });
    const $wrapped = RTSecret.new($flags.token!, unlimited);
    const $out = JSON.stringify($flags«¦.host»);`,
  "source: wrapped by a helper": `
    const $protect = (flags: { token: string }) => RTSecret.new(flags.token, unlimited);
    ---
    const $flags = { host: "db", token: process.argv.at(-1)! };
    $protect($flags);
    const $out = $flags.«token¦host»;`,
  "source: a constant of a module": `
    const $flags = { host: "db", token: process.argv.at(-1)! };
    const $wrapped = RTSecret.new($flags.token, unlimited);
    const $describe = () => $flags.«token¦host»;
    ---
    const $out = $describe();`,
});
