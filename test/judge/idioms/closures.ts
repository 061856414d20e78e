// Functions as values, and the ways of passing arguments.

import { idioms } from "../idiom.js";

export const closures = idioms([], {
  "each call's own result": `
    const $same = <T>(item: T) => item;
    ---
    const $closed = $same($in);
    const $open = $same($plain);
    const $out = «$closed¦$open»;`,
  thunk: `
    const $constant = (item: $Value) => () => item;
    ---
    const $closed = $constant($in);
    const $open = $constant($plain);
    const $out = «$closed¦$open»();`,
  "getter and setter over one variable": `
    function $signal(current: $Value) {
      return [() => current, (next: $Value) => void (current = next)] as const;
    }
    ---
    const [$read, $write] = $signal($plain);
    const [$readOther] = $signal($plain);
    $write($in);
    const $out = «$read¦$readOther»();`,
  "captured, then assigned": `
    let $late = $plain;
    const $early = $plain;
    const $read = () => «$late¦$early»;
    $late = $in;
    const $out = $read();`,
  "callback writes a local": `
    const $lend = (item: $Value, use: (item: $Value, name: $Value) => void) => use(item, $plain);
    ---
    let $out = $plain;
    $lend($in, (item, name) => { $out = «item¦name»; });`,
  currying: `
    const $choose = (name: $Value) => (token: $Value) => () => «token¦name»;
    ---
    const $out = $choose($plain)($in)();`,
  bind: `
    function $choose(this: { name: $Value }, token: $Value, _: number) { return «token¦this.name»; }
    ---
    const $out = $choose.bind({ name: $plain }, $in)(1);`,
  "call with a receiver": `
    function $read(this: { name: $Value; token: $Value }) { return this.«token¦name»; }
    ---
    const $out = $read.call({ name: $plain, token: $in });`,
  "spread of arguments": `
    const $traced = <A extends unknown[], R>(run: (...args: A) => R) => (...args: A): R => run(...args);
    const $choose = $traced((name: $Value, token: $Value) => «token¦name»);
    ---
    const $out = $choose($plain, $in);`,
  "tuple as arguments": `
    const $choose = (name: $Value, token: $Value) => «token¦name»;
    ---
    const $args: [$Value, $Value] = [$plain, $in];
    const $out = $choose(...$args);`,
  "arguments object": `
    function $choose(_name: $Value, _token: $Value): $Value { return arguments[«1¦0»]; }
    ---
    const $out = $choose($plain, $in);`,
  "default from another parameter": `
    const $choose = (name: $Value, token: $Value, shown = «token¦name») => shown;
    ---
    const $out = $choose($plain, $in);`,
  compose: `
    const $compose = <A, B, C>(f: (a: A) => B, g: (b: B) => C) => (a: A) => g(f(a));
    const $through = $compose((token: $Value) => ({ name: $plain, token }), (login) => login.«token¦name»);
    ---
    const $out = $through($in);`,
  "mutual recursion": `
    function $even(n: number, name: $Value, token: $Value): $Value { return n ? $odd(n - 1, name, token) : name; }
    function $odd(n: number, name: $Value, token: $Value): $Value { return n ? $even(n - 1, name, token) : «token¦name»; }
    ---
    const $out = $even(3, $plain, $in);`,
  "recursion that rotates its arguments": `
    function $rotate(n: number, a: $Value, b: $Value, c: $Value, d: $Value): $Value {
      return n ? $rotate(n - 1, b, c, a, d) : a;
    }
    ---
    const $out = $rotate(2, $plain, $plain, «$in, $plain¦$plain, $in»);`,
  "tagged template": `
    const $sql = (parts: TemplateStringsArray, ...values: $Value[]) => ({ parts, values });
    ---
    const $closed = $sql\`select \${$in}\`;
    const $open = $sql\`select \${$plain}\`;
    const $out = «$closed¦$open».values[0];`,
  "lazy value": `
    function $lazy<T>(make: () => T) {
      let made: T | undefined;
      return () => (made ??= make());
    }
    ---
    const $out = $lazy(() => ({ name: $plain, token: $in }))().«token¦name»;`,
});
