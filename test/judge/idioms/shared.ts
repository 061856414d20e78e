// Places that one function writes and another reads.

import { idioms } from "../idiom.js";

export const shared = [
  ...idioms(["keeps"], {
    "variable of a module": `
      let $token = $plain;
      let $user = $plain;
      function $signIn(user: $Value, token: $Value) { $user = user; $token = token; }
      const $current = () => «$token¦$user»;
      ---
      $signIn($plain, $in);
      const $out = $current();`,
    "array of a module": `
      const $history: { path: $Value; auth: $Value }[] = [];
      const $latest = () => $history[$history.length - 1];
      const $record = (auth: $Value) => void $history.push({ path: $plain, auth });
      ---
      $record($in);
      const $out = $latest().«auth¦path»;`,
    "map of a module": `
      const $tokens = new Map<string, $Value>();
      const $names = new Map<string, $Value>();
      function $remember(id: string, name: $Value, token: $Value) { $names.set(id, name); $tokens.set(id, token); }
      const $recall = (id: string) => «$tokens¦$names».get(id)!;
      ---
      $remember("ann", $plain, $in);
      const $out = $recall("ann");`,
    "static field": `
      class $Config {
        static token = $plain;
        static region = $plain;
        static load(token: $Value) { this.token = token; }
      }
      const $read = () => $Config.«token¦region»;
      ---
      $Config.load($in);
      const $out = $read();`,
    singleton: `
      class $Registry {
        static #only?: $Registry;
        static get instance() { return ($Registry.#only ??= new $Registry()); }
        token = $plain;
        region = $plain;
      }
      const $store = (token: $Value) => void ($Registry.instance.token = token);
      ---
      $store($in);
      const $out = $Registry.instance.«token¦region»;`,
    "container of services": `
      const $services = new Map<string, unknown>();
      const $provide = (name: string, service: unknown) => void $services.set(name, service);
      const $inject = <T>(name: string) => $services.get(name) as T;
      ---
      $provide("config", { db: { host: $plain, password: $in } });
      const $out = $inject<{ db: { host: $Value; password: $Value } }>("config").db.«password¦host»;`,
    "container of factories": `
      const $factories = new Map<unknown, () => unknown>();
      const $bind = <T>(Class: new (...args: any[]) => T, make: () => T) => void $factories.set(Class, make);
      const $resolve = <T>(Class: new (...args: any[]) => T) => $factories.get(Class)!() as T;
      class $Database {
        constructor(readonly host: $Value, readonly password: $Value) {}
      }
      ---
      $bind($Database, () => new $Database($plain, $in));
      const $out = $resolve($Database).«password¦host»;`,
    "request that middleware fills": `
      interface $Request { path: $Value; user?: { name: $Value; token: $Value } }
      const $layers: ((request: $Request) => $Value | void)[] = [];
      const $use = (layer: (request: $Request) => $Value | void) => void $layers.push(layer);
      function $handle(request: $Request) {
        for (const layer of $layers) {
          const answer = layer(request);
          if (answer) return answer;
        }
        return request.path;
      }
      ---
      $use((request) => { request.user = { name: $plain, token: $in }; });
      $use((request) => request.user?.«token¦name»);
      const $out = $handle({ path: $plain });`,
    memoiser: `
      function $memoise<A, R>(make: (argument: A) => R) {
        const cache = new Map<A, R>();
        return (argument: A) => {
          if (!cache.has(argument)) cache.set(argument, make(argument));
          return cache.get(argument)!;
        };
      }
      const $clientFor = $memoise((token: $Value) => ({ region: $plain, token }));
      ---
      const $out = $clientFor($in).«token¦region»;`,
    "read before it is written": `
      const $state = { token: $plain, region: $plain };
      const $read = () => $state.«token¦region»;
      const $write = (token: $Value) => void ($state.token = token);
      ---
      let $out = $plain;
      for (let turn = 0; turn < 2; turn++) { $out = $read(); $write($in); }`,
    "emitter of a module": `
      const $bus = new EventEmitter<{ reloaded: [{ host: $Value; password: $Value }] }>();
      const $reload = (password: $Value) => $bus.emit("reloaded", { host: $plain, password });
      ---
      const $out = await new Promise<$Value>((resolve) => {
        $bus.once("reloaded", (config) => resolve(config.«password¦host»));
        $reload($in);
      });`,
  }),
  ...idioms(["global"], {
    "globalThis through any": `
      const $keep = (token: $Value) => void ((globalThis as any).$app = { region: $plain, token });
      const $read = (): $Value => (globalThis as any).$app.«token¦region»;
      ---
      $keep($in);
      const $out = $read();`,
    "declared global": `
      declare global { var $token: $Value; var $region: $Value; }
      function $keep(token: $Value) { globalThis.$token = token; globalThis.$region = $plain; }
      const $read = () => «$token¦$region»;
      ---
      $keep($in);
      const $out = $read();`,
    namespace: `
      namespace $Settings {
        export let token = $plain;
        export let region = $plain;
      }
      const $read = () => $Settings.«token¦region»;
      ---
      $Settings.token = $in;
      const $out = $read();`,
  }),
];
