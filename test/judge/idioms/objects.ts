// Object literals, their keys and their patterns.

import { idioms } from "../idiom.js";

export const objects = idioms([], {
  field: `
    const $login = { user: $plain, password: $in };
    const $out = $login.«password¦user»;`,
  "nested field": `
    const $config = { db: { primary: { name: $plain, password: $in } } };
    const $out = $config.db.primary.«password¦name»;`,
  "destructuring with a default": `
    const $options: { auth: { user?: $Value; pass?: $Value } } = { auth: { pass: $in } };
    const { auth: { «pass¦user»: $out = $plain } } = $options;`,
  "rest of an object": `
    const { «user¦password»: $dropped, ...$rest } = { user: $plain, password: $in };
    const $out = Object.values($rest)[0];`,
  "spread and override": `
    const $base = { token: $in, retries: 3 };
    const $out = { ...$base, «retries: 5¦token: $plain» }.token;`,
  "defaults under options": `
    const $withDefaults = (options: { token?: $Value }) => ({ region: $plain, token: $plain, ...options });
    ---
    const $out = $withDefaults({ token: $in }).«token¦region»;`,
  "conditional spread": `
    const $headers = { accept: $plain, ...($in ? { authorization: $in } : {}) };
    const $out = $headers.«authorization¦accept» ?? $plain;`,
  "constant as a key": `
    const $AUTH = "authorization";
    ---
    const $headers = { [$AUTH]: $in, accept: $plain };
    const $out = $headers[«$AUTH¦"accept"»];`,
  "symbol as a key": `
    const $hidden = Symbol("hidden");
    ---
    const $client = { [$hidden]: $in, name: $plain };
    const $out = $client«[$hidden]¦.name»;`,
  "enum as a key": `
    enum $Slot { Public = "public", Private = "private" }
    ---
    const $slots = { [$Slot.Public]: $plain, [$Slot.Private]: $in };
    const $out = $slots[$Slot.«Private¦Public»];`,
  "read under a union of keys": `
    const $pickName = (): «"user" | "pass"¦"user" | "realm"» => «"pass"¦"realm"»;
    ---
    const $login = { user: $plain, realm: $plain, pass: $in };
    const $out = $login[$pickName()];`,
  "write under a union of keys": `
    function $fill(target: Record<"access" | "refresh" | "scope", $Value>, kind: "access" | "refresh", token: $Value) {
      target[kind] = token;
    }
    ---
    const $grant = { access: $plain, refresh: $plain, scope: $plain };
    $fill($grant, "refresh", $in);
    const $out = $grant.«refresh¦scope»;`,
  "write under an unknown key": `
    const $filled: Record<string, $Value> = {};
    const $other: Record<string, $Value> = { a: $plain };
    $filled["A".toLowerCase()] = $in;
    const $out = «$filled¦$other».a;`,
  delete: `
    const $draft: { id?: number; token?: $Value } = { id: 1, token: $in };
    delete $draft.«id¦token»;
    const $out = $draft.token ?? $plain;`,
  "delete from a copy": `
    function $without(source: { id?: number; token?: $Value }) {
      const copy = { ...source };
      delete copy["«id¦token»"];
      return copy;
    }
    ---
    const $out = $without({ id: 1, token: $in }).token ?? $plain;`,
  "overwritten field": `
    const $session = { token: $in, previous: $in };
    $session.«previous¦token» = $plain;
    const $out = $session.token;`,
  "Object.assign": `
    const $target = { name: $plain, token: $plain };
    Object.assign($target, { token: $in });
    const $out = $target.«token¦name»;`,
  "Object.freeze": `
    const $out: $Value = Object.freeze({ name: $plain, token: $in }).«token¦name»;`,
  prototype: `
    const $child: { name: $Value; token: $Value } = Object.create({ name: $plain, token: $in });
    const $out = $child.«token¦name»;`,
  Reflect: `
    const $bag = { name: $plain, token: $plain };
    const $other = { name: $plain, token: $plain };
    Reflect.set($bag, "token", $in);
    const $out = Reflect.get(«$bag¦$other», "token");`,
  "method of a literal": `
    const $account = {
      name: $plain,
      token: $in,
      reveal() { return this.token; },
      label() { return this.name; },
    };
    const $out = $account.«reveal¦label»();`,
  "discriminated union": `
    type $Auth = { kind: "bearer"; token: $Value; realm: $Value } | { kind: "none" };
    const $bearer = (token: $Value): $Auth => ({ kind: "bearer", token, realm: $plain });
    ---
    const $auth = $bearer($in);
    const $out = $auth.kind === "bearer" ? $auth.«token¦realm» : $plain;`,
});
