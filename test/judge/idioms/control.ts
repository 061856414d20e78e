// Locals, branches and loops.

import { idioms } from "../idiom.js";

export const control = idioms([], {
  "overwritten local": `
    let $out = $in;
    let $spare = $in;
    «$spare¦$out» = $plain;`,
  "overwritten on each branch": `
    let $out = $in;
    if (process.pid < 0) $out = $plain;
    «¦else $out = $plain;»`,
  swap: `
    let $out = $plain;
    let $other = $in;
    let $spare = $plain;
    [«$out¦$spare», $other] = [$other, $out];`,
  "carried round a loop": `
    let $out = $plain;
    let $middle = $plain;
    let $spare = $plain;
    for (let turn = 0; turn < 3; turn++) { $out = «$middle¦$spare»; $middle = $in; }`,
  "fall-through": `
    const $login = { name: $plain, token: $in };
    let $out = $plain;
    switch (Math.sign(process.pid)) {
      case 1: $out = $login.token;
      case 2: «$login.name¦$out» = $plain; break;
    }`,
  fallbacks: `
    const $find = (options: { given?: $Value; stored?: $Value; name?: $Value }) => options.given ?? options?.«stored¦name»;
    ---
    const $out = $find({ stored: $in }) || $plain;`,
  condition: `
    const $out = $in ? «$in¦$plain» : $plain;`,
  "labelled break": `
    let $out = $plain;
    $search: for (const team of [[{ name: $plain, token: $in }]]) {
      for (const member of team) { $out = member.«token¦name»; break $search; }
    }`,
});
