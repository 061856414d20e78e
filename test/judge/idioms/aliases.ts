// One object under several names.

import { idioms } from "../idiom.js";

export const aliases = [
  ...idioms([], {
    "second name": `
      const $first = { token: $plain };
      const $second = «$first¦{ ...$first }»;
      $second.token = $in;
      const $out = $first.token;`,
    "fills its argument and returns it": `
      function $withAuth(init: { url: $Value; headers: Record<string, $Value> }, token: $Value) {
        init.headers["authorization"] = token;
        return init;
      }
      ---
      const $out = $withAuth({ url: $plain, headers: {} }, $in).«headers["authorization"]¦url»;`,
    "fills its argument": `
      const $sign = (request: { auth: $Value }, token: $Value) => void (request.auth = token);
      ---
      const $signed = { auth: $plain };
      const $open = { auth: $plain };
      $sign($signed, $in);
      $sign($open, $plain);
      const $out = «$signed¦$open».auth;`,
    builder: `
      class $Builder {
        private readonly parts = { path: $plain, auth: $plain };
        path(path: $Value) { this.parts.path = path; return this; }
        auth(auth: $Value) { this.parts.auth = auth; return this; }
        build() { return { parts: this.parts }; }
      }
      ---
      const $out = new $Builder().auth($in).path($plain).build().parts.«auth¦path»;`,
    "write through a returned this": `
      class $Query {
        limit = 0;
        filter = $plain;
        take(limit: number) { this.limit = limit; return this; }
        where(filter: $Value) { this.filter = filter; return this; }
      }
      ---
      const $query = new $Query();
      const $other = new $Query();
      $query.take(1).where($in);
      const $out = «$query¦$other».filter;`,
    "two arguments, one object": `
      function $relay(to: { slot: $Value }, from: { slot: $Value }, item: $Value) {
        to.slot = item;
        return from.slot;
      }
      ---
      const $box = { slot: $plain };
      const $out = $relay($box, «$box¦{ slot: $plain }», $in);`,
    "part that two results share": `
      function $journal() {
        const lines: $Value[] = [$plain];
        return { writer: { lines }, reader: { lines } };
      }
      ---
      const { writer: $writer, reader: $reader } = $journal();
      $writer.lines.unshift($in);
      const $out = «$reader¦$journal().reader».lines[0];`,
    "child writes to its parent": `
      class $Span {
        note = $plain;
        title = $plain;
        constructor(readonly parent?: $Span) {}
        child() { return new $Span(this); }
        report(note: $Value) { if (this.parent) this.parent.note = note; }
      }
      ---
      const $root = new $Span();
      $root.child().report($in);
      const $out = $root.«note¦title»;`,
    "shallow copy": `
      const $original = { headers: { auth: $plain } };
      const $copy = { ...$original«¦, headers: { ...$original.headers }» };
      $copy.headers.auth = $in;
      const $out = $original.headers.auth;`,
    "stored, then filled": `
      const $headers = { auth: $plain, accept: $plain };
      const $request = { init: { headers: $headers } };
      $headers.auth = $in;
      const $out = $request.init.headers.«auth¦accept»;`,
    "part from a helper": `
      const $headersOf = (request: { headers: { auth: $Value; accept: $Value } }) => request.headers;
      ---
      const $request = { headers: { auth: $plain, accept: $plain } };
      $headersOf($request).auth = $in;
      const $out = $request.headers.«auth¦accept»;`,
    "linked by a helper, then filled": `
      function $attach(owner: { part?: { slot: $Value } }, part: { slot: $Value }) {
        owner.part = part;
      }
      ---
      const $owner: { part?: { slot: $Value } } = {};
      const $part = { slot: $plain };
      $attach($owner, «$part¦{ slot: $plain }»);
      $part.slot = $in;
      const $out = $owner.part!.slot;`,
    "shared six calls down": `
      const $six = <T>(part: T) => ({ part });
      const $five = <T>(part: T) => $six(part);
      const $four = <T>(part: T) => $five(part);
      const $three = <T>(part: T) => $four(part);
      const $two = <T>(part: T) => $three(part);
      const $one = <T>(part: T) => $two(part);
      ---
      const $part = { slot: $plain, name: $plain };
      const $whole = $one($part);
      $part.slot = $in;
      const $out = $whole.part.«slot¦name»;`,
    "found element": `
      const $users = [{ id: 1, name: $plain, token: $plain }];
      $users.find((user) => user.id === 1)!.token = $in;
      const $out = $users[0].«token¦name»;`,
    "element in a loop": `
      const $jobs = [{ name: $plain, token: $plain }];
      for (const job of $jobs) job.token = $in;
      const $out = $jobs[0].«token¦name»;`,
    "either of two objects": `
      const $left = { slot: $plain };
      const $right = { slot: $plain };
      const $third = { slot: $plain };
      (process.pid > 0 ? $left : $right).slot = $in;
      const $out = «$left¦$third».slot;`,
    cycle: `
      interface $Ring { name: $Value; token: $Value; next?: $Ring }
      ---
      const $ring: $Ring = { name: $plain, token: $plain };
      $ring.next = $ring;
      $ring.next.next!.token = $in;
      const $out = $ring.«token¦name»;`,
    "made on first use": `
      const $state: { lists?: { sent: $Value[]; seen: $Value[] } } = {};
      ($state.lists ??= { sent: [], seen: [$plain] }).sent.push($in);
      const $out = $state.lists.«sent¦seen»[0];`,
  }),
  ...idioms(["text"], {
    "view of a buffer": `
      const $bytes = Buffer.alloc($in.length + 4, " ");
      const $view = «$bytes.subarray(4)¦Buffer.from($bytes)»;
      $view.write($in);
      const $out = $bytes.toString();`,
    "two arrays on one ArrayBuffer": `
      const $memory = new ArrayBuffer($in.length);
      const $reader = new Uint8Array(«$memory¦new ArrayBuffer(4)»).fill(32);
      new TextEncoder().encodeInto($in, new Uint8Array($memory));
      const $out = new TextDecoder().decode($reader);`,
  }),
];
