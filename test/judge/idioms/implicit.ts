// Functions that the language calls.

import { idioms } from "../idiom.js";

export const implicit = [
  ...idioms([], {
    "getter of a class": `
      class $Account {
        constructor(private readonly name: $Value, private readonly token: $Value) {}
        get summary() { return this.«token¦name»; }
      }
      ---
      const $out = new $Account($plain, $in).summary;`,
    "setter of a class": `
      class $Account {
        stored = $plain;
        name = $plain;
        set token(next: $Value) { this.stored = next; }
      }
      ---
      const $account = new $Account();
      $account.token = $in;
      const $out = $account.«stored¦name»;`,
    "getter under a spread": `
      const $view = (token: $Value) => ({ get token() { return token; }, get name() { return $plain; } });
      ---
      const $out = { ...$view($in) }.«token¦name»;`,
    "setter under Object.assign": `
      const $seen = { last: $plain, first: $plain };
      Object.assign({ set token(next: $Value) { $seen.last = next; } }, { token: $in });
      const $out = $seen.«last¦first»;`,
    defineProperty: `
      const $target = { name: $plain } as { name: $Value; token: $Value };
      Object.defineProperty($target, "token", { get: () => $in });
      const $out = $target.«token¦name»;`,
    thenable: `
      const $later = (token: $Value) => ({
        then(resolve: (login: { name: $Value; token: $Value }) => void) { resolve({ name: $plain, token }); },
      });
      ---
      const $out = (await $later($in)).«token¦name»;`,
    using: `
      const $lease = (token: $Value, returned: $Value[]) => ({ [Symbol.dispose]: () => void returned.unshift(token) });
      ---
      const $returned = [$plain];
      const $untouched = [$plain];
      {
        using lease = $lease($in, $returned);
      }
      const $out = «$returned¦$untouched»[0];`,
  }),
  ...idioms(["text"], {
    "toString in a template": `
      const $lazily = (name: string, token: string) => ({ toString: () => «token¦name» });
      ---
      const $out = \`as \${$lazily("ann", $in)}\`;`,
    "toString of a class, joined": `
      class $Dsn {
        constructor(private readonly host: string, private readonly password: string) {}
        toString() { return «this.password + "@" + ¦»this.host; }
      }
      ---
      const $out = [new $Dsn("db", $in)].join();`,
    toPrimitive: `
      const $boxed = (name: string, token: string) => ({ [Symbol.toPrimitive]: () => «token¦name» });
      ---
      const $out = "as " + $boxed("ann", $in);`,
    "toJSON that leaves a field out": `
      class $Account {
        constructor(readonly name: string, readonly token: string) {}
        toJSON() { return { name: this.name«, token: this.token¦» }; }
      }
      ---
      const $out = JSON.stringify({ account: new $Account("ann", $in) });`,
    "toJSON over a closure": `
      const $view = (name: string, token: string) => ({ toJSON: () => «token¦name» });
      ---
      const $out = JSON.stringify([$view("ann", $in)]);`,
    "list of keys in JSON.stringify": `
      const $out = JSON.stringify({ name: "ann", token: $in }, ["name"«, "token"¦»]);`,
    "replacer in JSON.stringify": `
      const $login = { name: "ann", token: $in };
      const $out = JSON.stringify({ id: 1 }, (name, item) => (name ? $login.«token¦name» : item));`,
    "custom inspection": `
      class $Client {
        #token: string;
        constructor(readonly name: string, token: string) { this.#token = token; }
        [inspect.custom]() { return this.«#token¦name»; }
      }
      ---
      const $out = inspect(new $Client("ann", $in));`,
  }),
];
