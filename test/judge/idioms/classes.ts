// Fields, inheritance, accessors and interfaces.

import { idioms } from "../idiom.js";

export const classes = idioms([], {
  "parameter properties": `
    class $Login {
      constructor(readonly user: $Value, readonly password: $Value) {}
    }
    ---
    const $out = new $Login($plain, $in).«password¦user»;`,
  "two instances": `
    class $Cell {
      constructor(private readonly content: $Value) {}
      read() { return this.content; }
    }
    ---
    const $closed = new $Cell($in);
    const $open = new $Cell($plain);
    const $out = «$closed¦$open».read();`,
  "private names": `
    class $Vault {
      #token = $plain;
      #label = $plain;
      #keep(token: $Value) { this.#token = token; }
      put(token: $Value) { this.#keep(token); }
      token() { return this.#token; }
      label() { return this.#label; }
    }
    ---
    const $vault = new $Vault();
    $vault.put($in);
    const $out = $vault.«token¦label»();`,
  "super constructor": `
    class $Base {
      constructor(readonly name: $Value, readonly token: $Value) {}
    }
    class $Derived extends $Base {
      constructor(token: $Value) { super($plain, token); }
    }
    ---
    const $out = new $Derived($in).«token¦name»;`,
  "inherited constructor": `
    class $Base {
      constructor(protected readonly options: { name: $Value; token: $Value }) {}
    }
    class $Derived extends $Base {
      describe() { return this.options.«token¦name»; }
    }
    ---
    const $out = new $Derived({ name: $plain, token: $in }).describe();`,
  "super method": `
    class $Base {
      $wrap(token: $Value) { return { token, id: $plain }; }
    }
    class $Derived extends $Base {
      override $wrap(token: $Value) { return { ...super.$wrap(token), extra: true }; }
    }
    ---
    const $out = new $Derived().$wrap($in).«token¦id»;`,
  "template method": `
    abstract class $Job {
      protected abstract $choose(name: $Value, token: $Value): $Value;
      run(token: $Value) { return this.$choose($plain, token); }
    }
    class $Upload extends $Job {
      protected $choose(name: $Value, token: $Value) { return «token¦name»; }
    }
    ---
    const $job: $Job = new $Upload();
    const $out = $job.run($in);`,
  "injected interface": `
    interface $Store { $save(item: $Value): void; $last(): $Value; $name(): $Value }
    class $Memory implements $Store {
      private item = $plain;
      $save(item: $Value) { this.item = item; }
      $last() { return this.item; }
      $name() { return $plain; }
    }
    class $Service {
      constructor(private readonly store: $Store) {}
      remember(item: $Value) { this.store.$save(item); }
    }
    ---
    const $store = new $Memory();
    new $Service($store).remember($in);
    const $out = $store.«$last¦$name»();`,
  "static factory": `
    class $Client {
      private constructor(readonly url: $Value, readonly token: $Value) {}
      static create(token: $Value) { return new this($plain, token); }
    }
    ---
    const $out = $Client.create($in).«token¦url»;`,
  "field initialiser": `
    class $Client {
      readonly defaults = { auth: $plain, accept: $plain };
      readonly view = { defaults: this.defaults };
      constructor(token: $Value) { this.defaults.auth = token; }
    }
    ---
    const $out = new $Client($in).view.defaults.«auth¦accept»;`,
  "arrow field, detached": `
    class $Form {
      draft = $plain;
      title = $plain;
      change = (draft: $Value) => { this.draft = draft; };
    }
    ---
    const $form = new $Form();
    const { change: $change } = $form;
    $change($in);
    const $out = $form.«draft¦title»;`,
  mixin: `
    const $withToken = <B extends new (...args: any[]) => object>(Base: B) =>
      class extends Base {
        token = $plain;
        signIn(token: $Value) { this.token = token; }
      };
    class $Named { name = $plain; }
    class $User extends $withToken($Named) {}
    ---
    const $user = new $User();
    $user.signIn($in);
    const $out = $user.«token¦name»;`,
  "class as an argument": `
    class $Login {
      name = $plain;
      constructor(readonly token: $Value) {}
    }
    const $make = <T>(Made: new (token: $Value) => T, token: $Value) => new Made(token);
    ---
    const $out = $make($Login, $in).«token¦name»;`,
  "assigns its options to this": `
    class $Entity {
      name!: $Value;
      token!: $Value;
      constructor(fields: { name: $Value; token: $Value }) { Object.assign(this, fields); }
    }
    ---
    const $out = new $Entity({ name: $plain, token: $in }).«token¦name»;`,
  "generic get": `
    class $Settings<T> {
      constructor(private readonly all: T) {}
      get<K extends keyof T>(name: K): T[K] { return this.all[name]; }
    }
    ---
    const $out = new $Settings({ host: $plain, password: $in }).get("«password¦host»");`,
  "generic set": `
    class $Settings<T> {
      constructor(readonly all: T) {}
      set<K extends keyof T>(name: K, item: T[K]) { this.all[name] = item; }
    }
    ---
    const $settings = new $Settings({ host: $plain, password: $plain });
    $settings.set("password", $in);
    const $out = $settings.all.«password¦host»;`,
  "subclass of Map": `
    class $Cache extends Map<string, $Value> {
      first() { return [...this.values()][0] ?? $plain; }
    }
    ---
    const $cache = new $Cache();
    $cache.set("token", $in);
    const $out = «$cache¦new $Cache()».first();`,
});
