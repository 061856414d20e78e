// What holds under `fetch` on every host.

import { expect } from "vitest";
import { arrives, fails, VALUE, withheldFrom, type Scenes } from "./scenes.js";

const redirect = (from: string, to: string, status = 307) => `${from} + path + "?status=${status}&to=" + ${to} + path`;

export const FETCH_SCENES: Scenes = {
  "the value arrives over http and TLS": [
    `for (const url of [plain, secure]) await (await fetch(url + path, { headers })).text();`,
    (played) => {
      arrives("plain", "secure")(played);
      expect(played.received[1].headers.authorization).toBe(`Bearer ${VALUE}`);
    },
  ],
  "a Request keeps its stand-in, its method and its body": [
    `const request = new Request(secure + path, { method: "PUT", headers, body: "text" });
    await fetch(request);
    return request.headers.get("authorization") === headers.authorization;`,
    (played) => {
      arrives("secure")(played);
      const sent = { method: "PUT", body: Buffer.from("text"), headers: { "content-length": "4" } };
      expect(played).toMatchObject({ result: true, received: [sent] });
    },
  ],
  "two headers are one exposure": [
    `await fetch(plain + path, { headers: { "x-one": key, "x-two": key + "," + key } });`,
    (played) => {
      arrives("plain")(played);
      expect(played.received[0].headers).toMatchObject({ "x-one": VALUE, "x-two": `${VALUE},${VALUE}` });
    },
  ],
  "Basic credentials get it": [
    `await fetch(plain + path, { headers: { authorization: "Basic " + btoa("\\xe9:" + key) } });`,
    ({ received }) => expect(received[0].headers.authorization).toBe(`Basic ${btoa(`\xe9:${VALUE}`)}`),
  ],
  "a prefix is replaced too": [
    `const text = standIn(secret, plain, { prefix: "sk-ant:" });
    await fetch(plain + path, { headers: { "x-key": text } });
    return text;`,
    ({ result, received }) =>
      expect([result, received[0].headers["x-key"]]).toEqual([expect.stringMatching(/^sk-ant:\w{32}$/), VALUE]),
  ],
  "with inUrl it is in the path and the query, but not in the response's URL": [
    `const text = standIn(secret, plain, { inUrl: true, prefix: "1:" });
    const response = await fetch(plain + path + text + "?" + new URLSearchParams({ key: text }));
    return [response.url, response.clone().url].map((url) => url.split("standin").length);`,
    (played) => {
      arrives("plain")(played);
      expect(played.received[0].url.split("/").at(-1)).toBe([VALUE, VALUE].map(encodeURIComponent).join("?key="));
      expect(played.result).toEqual([3, 3]);
    },
  ],
  "without inUrl it is not": [`await fetch(plain + path + "?key=" + key);`, withheldFrom("plain", /inUrl/)],
  "a body keeps the stand-in, also one that looks like a head": [
    `await fetch(plain + path, { method: "POST", headers, body: "GET / HTTP/1.1\\r\\nauthorization: " + key + "\\r\\n\\r\\n" });`,
    (played) => {
      arrives("plain")(played);
      expect(String(played.received[0].body)).toMatch(/authorization: standin\w{25}\r\n\r\n$/);
    },
  ],
  "another host gets the stand-in, with one warning": [
    `for (let i = 0; i < 2; i++) await (await fetch(otherSecure + path, { headers })).text();`,
    withheldFrom("otherSecure", /secret without a name was not sent to https:\/\/localhost:\d+.*its hosts are http:/),
  ],
  "a bare host means https": [
    `await fetch(plain + path, { headers: { key: standIn(secret, new URL(plain).host) } });`,
    withheldFrom("plain", /its hosts are https:/),
  ],
  "a redirect to another host carries the stand-in": [
    `await fetch(${redirect("secure", "otherSecure")}, { headers: { "x-key": key } });`,
    withheldFrom("otherSecure", /its hosts are/, "secure"),
  ],
  "a redirect within the host is another exposure": [
    `const response = await fetch(${redirect("plain", "plain")}, { method: "POST", headers, body: "text" });
    return [response.redirected, response.url === plain + path];`,
    (played) => {
      arrives("plain", "plain")(played);
      expect(played).toMatchObject({
        result: [true, true],
        received: [{}, { method: "POST", body: Buffer.from("text") }],
      });
    },
  ],
  "a redirect drops what the standard drops": [
    `await fetch(${redirect("plain", "secure", 303)}, { method: "POST", headers, body: "text" });`,
    (played) => {
      arrives("plain")(played);
      expect(played.received[1]).toMatchObject({ method: "GET", body: Buffer.alloc(0) });
      expect(played.received[1].headers).not.toHaveProperty("authorization");
    },
  ],
  "a manual redirect is not followed": [
    `return (await fetch(${redirect("plain", "secure")}, { headers, redirect: "manual" })).status;`,
    (played) => expect(played).toMatchObject({ result: 307, arrived: ["plain"], received: [{}] }),
  ],
  "a forged Host decides nothing": [
    `await fetch(otherPlain + path, { headers: { ...headers, host: new URL(plain).host } });`,
    withheldFrom("otherPlain", /its hosts are/),
  ],
  "an untrusted certificate gets nothing": [`await fetch(untrusted + path, { headers });`, fails(/./)],
  "nor does one for another name": [`await fetch(misnamed + path, { headers });`, fails(/./)],
  "the next request on the connection has no value": [
    `for (const sent of [headers, {}, { key: standIn(secret, "api.test") }]) await (await fetch(plain + path, { headers: sent })).text();`,
    withheldFrom("plain", /its hosts are https:\/\/api.test\./, "plain"),
  ],
  "a spent secret fails the request": [
    `const once = { key: standIn(RTSecret.new(value, 1), secure) };
    for (let i = 0; i < 2; i++) await (await fetch(secure + path, { headers: once })).text();`,
    fails(/ExposureLimitError: .* 1 of 1/, "secure"),
  ],
  "it costs another secret in that request nothing": [
    `await fetch(plain + path, { headers: { a: key, b: standIn(RTSecret.new(value, 0), plain) } });`,
    (played) =>
      expect(played).toMatchObject({ error: expect.stringMatching(/ExposureLimit/), exposures: 0, received: [] }),
  ],
  "a disposed secret fails the request": [
    `secret[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
    await fetch(plain + path, { method: "POST", headers, body: "text" });`,
    fails(/SecretDisposedError/),
  ],
  "a value with a line break fails the request": [
    `await fetch(plain + path, { headers: { key: standIn(RTSecret.new("line-1\\r\\nx-more: 2", 1), plain) } });`,
    fails(/cannot stand in a header. Nothing was sent/),
  ],
  "a value that is no string fails the request": [
    `await fetch(plain + path, { headers: { key: standIn(RTSecret.new(4815162342108, 1), plain) } });`,
    fails(/not a string/),
  ],
  "an abort still aborts": [
    `const controller = new AbortController();
    controller.abort();
    await fetch(plain + path, { headers, signal: controller.signal });`,
    fails(/abort/i),
  ],
};

export const BUN_SCENES: Scenes = {
  "a certificate that is not checked gets the stand-in": [
    `await fetch(untrusted + path, { headers, tls: { rejectUnauthorized: false } });`,
    withheldFrom("untrusted", /not verified/),
  ],
  "so does one that is checked against the Host header": [
    `await fetch(misnamed + path, { headers: { ...headers, host: "elsewhere.test" } }).catch(() => {});`,
    (played) => expect(played).toMatchObject({ arrived: [], exposures: 0 }),
  ],
  "TLS goes through a tunnel": [`await fetch(secure + path, { headers, proxy });`, arrives("secure")],
  "plain http through a proxy gets the stand-in": [
    `await fetch(plain + path, { headers, proxy });`,
    (played) => expect(played).toMatchObject({ arrived: [], warnings: [expect.stringMatching(/proxy/)] }),
  ],
};
