// Text that is built, cut and encoded.

import { idioms } from "../idiom.js";

export const strings = idioms(["text"], {
  template: `
    const $out = \`Bearer \${$in«¦.length»}\`;`,
  "appended in a loop": `
    let $out = "";
    for (const part of [{ name: "token", item: $in }]) $out += part.«item¦name»;`,
  methods: `
    const $tidy = (line: string) => line.trim().padEnd(4).toUpperCase();
    ---
    const $closed = $tidy($in);
    const $open = $tidy("plain");
    const $out = «$closed¦$open»;`,
  "character by character": `
    let $out = "";
    for (let at = 0; at < $in.length; at++) $out += «$in[at]¦"*"»;`,
  "base64 and back": `
    const $encoded = Buffer.from($in).toString("base64");
    const $out = «atob($encoded)¦String($encoded.length)»;`,
  "percent-encoding": `
    const $query = (name: string, item: string) => \`\${name}=\${encodeURIComponent(item)}\`;
    ---
    const $closed = $query("token", $in);
    const $open = $query("page", "1");
    const $out = «$closed¦$open»;`,
  "groups of a match": `
    const $match = /^Bearer (?<token>.*)$/.exec("Bearer " + $in);
    const $out = «$match!.groups!.token¦String($match !== null)»;`,
  placeholders: `
    const $fill = (pattern: string, values: Record<string, string>) => pattern.replace(/:(\\w+)/g, (_, name) => values[name]);
    ---
    const $closed = $fill("/:id", { id: $in });
    const $open = $fill("/:id", { id: "1" });
    const $out = «$closed¦$open»;`,
  "util.format": `
    const $login = { name: "ann", token: $in };
    const $out = format("as %s", $login.«token¦name»);`,
  digest: `
    const $digest = createHmac("sha256", $in).update("body").digest("hex");
    const $out = «$in¦"hmac"» + ":" + $digest;`,
  "concatenated buffers": `
    const $joined = Buffer.concat([Buffer.from("token="), Buffer.from($in)]);
    const $out = String($joined«¦.byteLength»);`,
});
