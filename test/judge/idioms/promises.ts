// Async functions, promises and timers. Each is waited for.

import { idioms } from "../idiom.js";

export const promises = idioms([], {
  "async function": `
    async function $signIn(token: $Value) { await null; return { name: $plain, token }; }
    ---
    const $out = (await $signIn($in)).«token¦name»;`,
  then: `
    const $out = await Promise.resolve($in)
      .then((token) => ({ name: $plain, token }))
      .finally(() => {})
      .then((login) => login.«token¦name»);`,
  all: `
    const [«, ¦»$out] = await Promise.all([Promise.resolve($plain), Promise.resolve($in)]);`,
  "all over a map": `
    const $logins = await Promise.all([$in].map(async (token) => ({ name: $plain, token })));
    const $out = $logins[0].«token¦name»;`,
  allSettled: `
    const [$settled] = await Promise.allSettled([Promise.resolve({ name: $plain, token: $in })]);
    const $out = $settled.status === "fulfilled" ? $settled.value.«token¦name» : $plain;`,
  race: `
    const $out = (await Promise.race([Promise.resolve({ name: $plain, token: $in })])).«token¦name»;`,
  "timer that settles": `
    const $delayed = <T>(item: T) => new Promise<T>((resolve) => setTimeout(() => resolve(item)));
    ---
    const $closed = await $delayed($in);
    const $open = await $delayed($plain);
    const $out = «$closed¦$open»;`,
  "argument of a timer": `
    const $login = await new Promise<{ name: $Value; token: $Value }>((resolve) => {
      process.nextTick(resolve, { name: $plain, token: $in });
    });
    const $out = $login.«token¦name»;`,
  "promised timer": `
    const $out = (await nextTurn({ name: $plain, token: $in })).«token¦name»;`,
  "kept resolve": `
    function $deferred<T>() {
      let resolve!: (item: T) => void;
      const promise = new Promise<T>((settle) => { resolve = settle; });
      return { promise, resolve };
    }
    ---
    const $answer = $deferred<{ name: $Value; token: $Value }>();
    $answer.resolve({ name: $plain, token: $in });
    const $out = (await $answer.promise).«token¦name»;`,
  "queue of waiters": `
    class $Mailbox<T> {
      private readonly waiters: ((item: T) => void)[] = [];
      take() { return new Promise<T>((resolve) => this.waiters.push(resolve)); }
      put(item: T) { this.waiters.shift()?.(item); }
    }
    ---
    const $mailbox = new $Mailbox<{ name: $Value; token: $Value }>();
    const $next = $mailbox.take();
    $mailbox.put({ name: $plain, token: $in });
    const $out = (await $next).«token¦name»;`,
  "write after an await": `
    async function $refresh(session: { token: $Value }, token: $Value) { await null; session.token = token; }
    ---
    const $session = { name: $plain, token: $plain };
    await $refresh($session, $in);
    const $out = $session.«token¦name»;`,
  "read after a later write": `
    const $readSoon = async (session: { name: $Value; token: $Value }) => { await null; return session.«token¦name»; };
    ---
    const $session = { name: $plain, token: $plain };
    const $reading = $readSoon($session);
    $session.token = $in;
    const $out = await $reading;`,
  callbackify: `
    const $signIn = callbackify(async (token: $Value) => ({ name: $plain, token }));
    ---
    const $out = await new Promise<$Value>((resolve) => $signIn($in, (_, login) => resolve(login.«token¦name»)));`,
});
