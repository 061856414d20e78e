// Arrays, maps and sets.

import { idioms } from "../idiom.js";

export const collections = [
  ...idioms([], {
    "push and pop": `
      const $closed: $Value[] = [];
      const $open = [$plain];
      $closed.push($in);
      const $out = «$closed¦$open».pop()!;`,
    tuple: `
      const $pair = (token: $Value): [$Value, $Value] => [$plain, token];
      ---
      const [«, ¦»$out] = $pair($in);`,
    "map and filter": `
      const $users = [{ name: $plain, token: $in, active: true }];
      const $out = $users.filter((user) => user.active).map((user) => user.«token¦name»)[0];`,
    flatMap: `
      const $teams = [{ names: [$plain], tokens: [$in] }];
      const $out = $teams.flatMap((team) => team.«tokens¦names»)[0];`,
    "reduce into an object": `
      const $sorted = [$in].reduce(
        (all, token) => { all.tokens.push(token); return all; },
        { names: [$plain], tokens: [] as $Value[] },
      );
      const $out = $sorted.«tokens¦names»[0];`,
    "forEach into another list": `
      const $found: $Value[] = [];
      [{ name: $plain, token: $in }].forEach((user) => $found.push(user.«token¦name»));
      const $out = $found[0];`,
    "concat, slice and sort": `
      const $open = [$plain];
      const $all = $open.concat([$in]);
      const $out = «$all¦$open».slice().sort(() => 0).at(-1)!;`,
    splice: `
      const $queue = [{ name: $plain, token: $plain }];
      $queue.splice(0, 0, { name: $plain, token: $in });
      const $out = $queue.shift()!.«token¦name»;`,
    "reversed in place": `
      const $list = [$plain];
      «$list.reverse()¦$list.toReversed()».unshift($in);
      const $out = $list[0];`,
    "Array.from with a function": `
      const $out = Array.from({ length: 1 }, () => ({ name: $plain, token: $in }))[0].«token¦name»;`,
    "Map under literal keys": `
      const $settings = new Map<string, $Value>().set("name", $plain).set("token", $in);
      const $out = $settings.get("«token¦name»")!;`,
    "Map after delete": `
      const $settings = new Map([["name", $plain], ["token", $in]]);
      $settings.delete("«name¦token»");
      const $out = $settings.get("token") ?? $plain;`,
    "keys of a Map": `
      const $owners = new Map<$Value, $Value>();
      $owners.set($in, $plain);
      const [$out] = $owners.«keys¦values»();`,
    "Map of lists": `
      function $add<T>(groups: Map<string, T[]>, name: string, item: T) {
        let group = groups.get(name);
        if (!group) groups.set(name, (group = []));
        group.push(item);
      }
      ---
      const $groups = new Map<string, { name: $Value; token: $Value }[]>();
      $add($groups, "admins", { name: $plain, token: $in });
      const $out = $groups.get("admins")![0].«token¦name»;`,
    Set: `
      const $closed = new Set<$Value>().add($in);
      const $open = new Set([$plain]);
      const $out = [...«$closed¦$open»][0];`,
    WeakMap: `
      const $owner = {};
      const $extras = new WeakMap<object, { name: $Value; token: $Value }>();
      $extras.set($owner, { name: $plain, token: $in });
      const $out = $extras.get($owner)!.«token¦name»;`,
    "linked list": `
      interface $Link { item: $Value; label: $Value; next?: $Link }
      function $last(link: $Link) {
        while (link.next) link = link.next;
        return link;
      }
      ---
      let $head: $Link = { item: $in, label: $plain };
      for (let n = 0; n < 8; n++) $head = { item: $plain, label: $plain, next: $head };
      const $out = $last($head).«item¦label»;`,
  }),
  ...idioms(["text"], {
    "entries of an object": `
      const $out = Object.entries({ token: $in }).map(([name, item]) => «name + "=" + item¦name»).join("&");`,
    "value as a property's name": `
      const $counts: Record<string, string> = {};
      $counts[$in] = "seen";
      const $out = Object.«keys¦values»($counts).join();`,
    fromEntries: `
      const $lower = (all: Record<string, string>) =>
        Object.fromEntries(Object.entries(all).map(([name, item]) => [name.toLowerCase(), item]));
      ---
      const $closed = $lower({ Auth: $in });
      const $open = $lower({ Auth: "none" });
      const $out = «$closed¦$open».auth;`,
  }),
];
