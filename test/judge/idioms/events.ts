// Emitters and listeners. Each listener is removed, or settles a promise that is waited for.

import { idioms } from "../idiom.js";

export const events = idioms([], {
  EventEmitter: `
    let $out = $plain;
    const $bus = new EventEmitter();
    const $listener = (name: $Value, token: $Value) => void ($out = «token¦name»);
    $bus.on("login", $listener);
    $bus.emit("login", $plain, $in);
    $bus.off("login", $listener);`,
  "two emitters": `
    let $out = $plain;
    const $closed = new EventEmitter<{ item: [$Value] }>();
    const $open = new EventEmitter<{ item: [$Value] }>();
    const $listener = (item: $Value) => void ($out = item);
    «$closed¦$open».on("item", $listener);
    $open.emit("item", $plain);
    $closed.emit("item", $in);
    «$closed¦$open».off("item", $listener);`,
  "subclass of EventEmitter": `
    class $Session extends EventEmitter {
      signIn(token: $Value) { this.emit("login", { name: $plain, token }); }
    }
    ---
    const $session = new $Session();
    const $out = await new Promise<$Value>((resolve) => {
      $session.once("login", (login) => resolve(login.«token¦name»));
      $session.signIn($in);
    });`,
  "promise of an event": `
    const $bus = new EventEmitter();
    const $arrival = once($bus, "login");
    $bus.emit("login", { name: $plain, token: $in });
    const $out: $Value = (await $arrival)[0].«token¦name»;`,
  "iterator of events": `
    const $bus = new EventEmitter();
    const $arrivals = on($bus, "login");
    $bus.emit("login", { name: $plain, token: $in });
    let $out = $plain;
    for await (const [login] of $arrivals) { $out = login.«token¦name»; break; }`,
  EventTarget: `
    class $Login extends Event {
      constructor(readonly user: $Value, readonly token: $Value) { super("login"); }
    }
    ---
    let $out = $plain;
    const $target = new EventTarget();
    const $listener = (event: Event) => void ($out = (event as $Login).«token¦user»);
    $target.addEventListener("login", $listener);
    $target.dispatchEvent(new $Login($plain, $in));
    $target.removeEventListener("login", $listener);`,
  "emitter that is written out": `
    class $Topic<T> {
      private readers: ((item: T) => void)[] = [];
      subscribe(reader: (item: T) => void) {
        this.readers.push(reader);
        return () => { this.readers = this.readers.filter((other) => other !== reader); };
      }
      publish(item: T) { this.readers.forEach((reader) => reader(item)); }
    }
    ---
    let $out = $plain;
    const $topic = new $Topic<{ name: $Value; token: $Value }>();
    const $stop = $topic.subscribe((login) => { $out = login.«token¦name»; });
    $topic.publish({ name: $plain, token: $in });
    $stop();`,
});
