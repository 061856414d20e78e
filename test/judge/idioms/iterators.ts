// Generators, and iterators that are written out.

import { idioms } from "../idiom.js";

export const iterators = idioms([], {
  generator: `
    function* $logins(token: $Value) { yield { name: $plain, token }; }
    ---
    const $out = [...$logins($in)][0].«token¦name»;`,
  delegation: `
    function* $inner(item: $Value) { yield item; }
    function* $outer(item: $Value) { yield* $inner(item); }
    ---
    const [$closed] = $outer($in);
    const [$open] = $outer($plain);
    const $out = «$closed¦$open»;`,
  "sent to a generator": `
    function* $ask(): Generator<undefined, { name: $Value; token: $Value }, $Value> {
      const token = yield;
      return { name: $plain, token };
    }
    ---
    const $dialogue = $ask();
    $dialogue.next();
    const $out = $dialogue.next($in).value!.«token¦name»;`,
  "result of a delegation": `
    function* $inner(token: $Value) { yield 1; return { name: $plain, token }; }
    function* $outer(token: $Value, found: $Value[]) { found.push((yield* $inner(token)).«token¦name»); }
    ---
    const $found: $Value[] = [];
    for (const _ of $outer($in, $found));
    const $out = $found[0];`,
  "iterable class": `
    class $Ring {
      constructor(private readonly names: $Value[], private readonly tokens: $Value[]) {}
      *[Symbol.iterator]() { yield* this.«tokens¦names»; }
    }
    ---
    let $out = $plain;
    for (const item of new $Ring([$plain], [$in])) $out = item;`,
  "written-out iterator": `
    function $single<T>(item: T): Iterable<T> {
      let left = 1;
      return { [Symbol.iterator]: () => ({ next: () => (left-- ? { value: item } : { done: true, value: undefined }) }) };
    }
    ---
    const $out = Array.from($single({ name: $plain, token: $in }))[0].«token¦name»;`,
  "lazy map": `
    function* $mapped<A, B>(items: Iterable<A>, change: (item: A) => B) {
      for (const item of items) yield change(item);
    }
    ---
    const [$out] = $mapped([{ name: $plain, token: $in }], (login) => login.«token¦name»);`,
  "async generator": `
    async function* $pages(token: $Value) { yield { cursor: token, title: $plain }; }
    ---
    let $out = $plain;
    for await (const page of $pages($in)) $out = page.«cursor¦title»;`,
  "entries of an array": `
    let $out = $plain;
    for (const [, login] of [{ name: $plain, token: $in }].entries()) $out = login.«token¦name»;`,
});
