// Standard decorators of classes and their members.

import { idioms } from "../idiom.js";

export const decorators = [
  ...idioms([], {
    method: `
      function $timed<This, A extends unknown[], R>(method: (this: This, ...args: A) => R, _: ClassMethodDecoratorContext) {
        return function (this: This, ...args: A): R { return method.apply(this, args); };
      }
      class $Api {
        @$timed
        choose(name: $Value, token: $Value) { return «token¦name»; }
      }
      ---
      const $out = new $Api().choose($plain, $in);`,
    "factory that changes the result": `
      const $echo = (position: 0 | 1) => (method: (a: $Value, b: $Value) => $Value, _: ClassMethodDecoratorContext) =>
        (a: $Value, b: $Value) => (position === 1 ? «b¦a» : method(a, b));
      class $Api {
        @$echo(1)
        choose(name: $Value, token: $Value) { return name; }
      }
      ---
      const $out = new $Api().choose($plain, $in);`,
    "class that is replaced": `
      function $remembering<B extends new (...args: any[]) => { last: $Value }>(Base: B, _: ClassDecoratorContext) {
        return class extends Base {
          constructor(...args: any[]) { super(...args); this.last = args[0]; }
        };
      }
      @$remembering
      class $Client {
        last = $plain;
        name = $plain;
        constructor(token: $Value) {}
      }
      ---
      const $out = new $Client($in).«last¦name»;`,
    "auto-accessor": `
      function $watched<This, V>(target: ClassAccessorDecoratorTarget<This, V>, _: ClassAccessorDecoratorContext<This, V>) {
        return { set(this: This, next: V) { target.set.call(this, next); } };
      }
      class $Model {
        @$watched accessor token = $plain;
        accessor name = $plain;
      }
      ---
      const $model = new $Model();
      $model.token = $in;
      const $out = $model.«token¦name»;`,
    "registers its class": `
      interface $Handler { $handle(name: $Value, token: $Value): $Value }
      const $handlers: (new () => $Handler)[] = [];
      const $register = (Class: new () => $Handler, _: ClassDecoratorContext) => void $handlers.push(Class);
      @$register
      class $Echo {
        $handle(name: $Value, token: $Value) { return «token¦name»; }
      }
      ---
      const $out = new $handlers[0]().$handle($plain, $in);`,
  }),
  ...idioms(["keeps"], {
    "records its calls": `
      const $calls: { name: $Value; argument: $Value }[] = [];
      function $recorded(method: (token: $Value) => void, _: ClassMethodDecoratorContext) {
        return (token: $Value) => { $calls.push({ name: $plain, argument: token }); method(token); };
      }
      class $Api {
        @$recorded
        signIn(token: $Value) {}
      }
      ---
      new $Api().signIn($in);
      const $out = $calls[0].«argument¦name»;`,
  }),
];
