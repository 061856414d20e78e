// Node's own clients, and real packages.

import { expect } from "vitest";
import { arrives, fails, VALUE, withheldFrom, type Scenes } from "./scenes.js";

export const NODE_IMPORTS = `import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import Anthropic from "@anthropic-ai/sdk";
import { Octokit } from "@octokit/core";
import axios from "axios";
import got from "got";
import { HttpsProxyAgent } from "https-proxy-agent";
import nodeFetch from "node-fetch";
import OpenAI from "openai";
import Stripe from "stripe";
import * as undici from "undici";
import WebSocket from "ws";
const lookup = (_, { all }, done) => (all ? done(null, [{ address: "127.0.0.1", family: 4 }]) : done(null, "127.0.0.1", 4));
async function get(url, options, body) {
  const [response] = await once((url.startsWith("https") ? https : http).request(url, options).end(body), "response");
  await text(response);
  return response;
}
// Node 22 and 24 hang up unasked if a tunnel's handshake is answered before the request has taken the socket.
const patiently = (send, left = 100) => send().catch((error) => (left && /hang up/.test(error.message) ? patiently(send, left - 1) : Promise.reject(error)));
async function get2(session, headers) {
  const stream = session.request(headers).end();
  await text(stream);
  return stream;
}
const shows = (...objects) => inspect(objects, { depth: 12, showHidden: true, maxStringLength: null, customInspect: false }).includes(process.env.VALUE);`;

/** Each is given a base `url`, and gives all that the client has and returns. */
const CLIENTS = {
  "node:http": `return get(url + path, { method: "POST", headers }, "é");`,
  undici: `return undici.request(url + path, { method: "POST", headers, body: Readable.from(["a", "b"]) });`,
  axios: `return axios.get(url + path, { auth: { username: "user", password: key } });`,
  got: `return got(url + path, { headers });`,
  "node-fetch": `return nodeFetch(url + path, { headers });`,
  openai: `const client = new OpenAI({ apiKey: key, baseURL: url + path }); return [client, await client.models.list()];`,
  anthropic: `const client = new Anthropic({ apiKey: key, baseURL: url + path }); return [client, await client.models.list()];`,
  octokit: `const client = new Octokit({ auth: key, baseUrl: url }); return [client, await client.request(path + "user")];`,
  stripe: `const { hostname: host, port, protocol } = new URL(url);
    const client = new Stripe(key, { host, port, protocol: protocol.slice(0, -1), telemetry: false });
    return [client, await client.rawRequest("GET", path)];`,
  ws: `const socket = new WebSocket(url.replace("http", "ws") + path, { headers }); return [socket, await once(socket, "error")];`,
};

const clientScenes = Object.entries(CLIENTS).map(([name, code]): [string, Scenes[string]] => [
  `${name} sends the value over http and TLS, and never has it`,
  [
    `const use = async (url) => { ${code} }; return shows(await use(plain), await use(secure));`,
    (played) => {
      arrives("plain", "secure")(played);
      expect(played.result).toBe(false);
    },
  ],
]);

const overHttp2: Scenes[string][1] = (played) => {
  arrives("secure")(played);
  expect(played).toMatchObject({ result: false, received: [{ version: "2.0" }] });
};

const named = (host: string) => `"https://${host}:" + port(secure) + path`;
const keyFor = (host: string) => `{ key: standIn(secret, "${host}:" + port(secure)) }`;

export const NODE_SCENES: Scenes = {
  ...Object.fromEntries(clientScenes),
  "node:http2 sends it, before and after it has connected": [
    `const streams = [];
    for (const url of [h2c, secure]) {
      const session = http2.connect(url);
      for (let i = 0; i < 2; i++) streams.push(await get2(session, { ":path": path, ...headers }), session);
    }
    return shows(streams);`,
    (played) => {
      arrives("h2c", "h2c", "secure", "secure")(played);
      expect(played.result).toBe(false);
    },
  ],
  "undici does over HTTP/2": [
    `return shows(await undici.request(secure + path, { headers, dispatcher: new undici.Agent({ allowH2: true }) }));`,
    overHttp2,
  ],
  "got does over HTTP/2": [`return shows(await got(secure + path, { headers, http2: true }));`, overHttp2],
  "HTTP/2 takes it in the path": [
    `await get2(http2.connect(secure), { ":path": path + standIn(secret, secure, { inUrl: true }) });`,
    arrives("secure"),
  ],
  "a forged :authority decides nothing": [
    `await get2(http2.connect(otherSecure), { ":path": path, ":authority": new URL(secure).host, ...headers });`,
    withheldFrom("otherSecure", /its hosts are/),
  ],
  "an unverified HTTP/2 session gets the stand-in": [
    `await get2(http2.connect(untrusted, { rejectUnauthorized: false }), { ":path": path, ...headers });`,
    withheldFrom("untrusted", /not verified/),
  ],
  "a spent secret fails its own stream alone": [
    `const session = http2.connect(secure);
    const spent = { ":path": path, key: standIn(RTSecret.new(value, 0), secure) };
    const all = [spent, { ":path": path, ...headers }].map((sent) => get2(session, sent).then(() => "sent", ({ name }) => name));
    return [...(await Promise.all(all)), await get2(session, spent).catch(({ name }) => name)];`,
    ({ result, received }) =>
      expect([result, received.length]).toEqual([["ExposureLimitError", "sent", "ExposureLimitError"], 1]),
  ],
  "a spent secret fails a request of node:http": [
    `await get(secure + path, { method: "POST", headers: { key: standIn(RTSecret.new(value, 0), secure) } }, Buffer.from("text"));`,
    fails(/^ExposureLimitError/),
  ],
  "a failed handshake costs no exposure": [
    `await get(untrusted + path, { headers });`,
    (played) =>
      expect(played).toMatchObject({ error: expect.stringMatching(/certificate/), exposures: 0, received: [] }),
  ],
  "a certificate that fails and is let pass gets the stand-in": [
    `await get(untrusted + path, { headers, rejectUnauthorized: false });`,
    withheldFrom("untrusted", /not verified/),
  ],
  "so does one whose name is not checked, also when its session is resumed": [
    `const agent = new https.Agent({ checkServerIdentity: () => undefined });
    for (let i = 0; i < 2; i++) await get(misnamed + path, { headers, agent });`,
    (played) => {
      withheldFrom("misnamed", /not verified/)(played);
      expect(played.received[1].isResumed).toBe(true);
    },
  ],
  "a resumed session with the right host gets the value": [
    `const agent = new https.Agent(); for (let i = 0; i < 2; i++) await get(secure + path, { headers, agent });`,
    (played) => {
      arrives("secure", "secure")(played);
      expect(played.received[1].isResumed).toBe(true);
    },
  ],
  "a client that pins another certificate sends nothing": [
    `const request = https.get(secure + path, { headers, agent: false });
    request.on("socket", (socket) => setImmediate(() => socket.on("secureConnect", () => socket.destroy(new Error("pinned")))));
    await once(request, "response");`,
    (played) => expect(played).toMatchObject({ error: expect.stringMatching(/pinned/), exposures: 0, received: [] }),
  ],
  "a forged Host does not help a neighbour on the same certificate": [
    `await get(${named("neighbour.test")}, { lookup, headers: { ...${keyFor("api.test")}, host: "api.test:" + port(secure) } });`,
    withheldFrom("secure", /https:\/\/neighbour.test/),
  ],
  "nor one over plain http": [
    `await get(otherPlain + path, { headers: { ...headers, host: new URL(plain).host } });`,
    withheldFrom("otherPlain", /its hosts are/),
  ],
  "an address with the host's certificate is the host": [
    `await get(${named("127.0.0.1")}, { servername: "api.test", headers: ${keyFor("api.test")} });`,
    arrives("secure"),
  ],
  "a wildcard means subdomains only": [
    `for (const url of [${named("EU.api.test")}, ${named("api.test")}]) await get(url, { lookup, headers: ${keyFor("*.api.test")} });`,
    withheldFrom("secure", /https:\/\/api.test/, "secure"),
  ],
  "a redirect of axios or got carries the stand-in": [
    `for (const client of [axios, got]) await client.get(plain + path + "?to=" + otherPlain + path, { headers: { key } });`,
    withheldFrom("otherPlain", /its hosts are/, "plain", "plain"),
  ],
  "a reused connection has it only where the stand-in is, and never in a body": [
    `const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const body = "GET / HTTP/1.1\\r\\nkey: " + key + "\\r\\n\\r\\n";
    await Promise.all([headers, {}, headers].map((sent) => get(plain + path, { method: "POST", headers: sent, agent }, body)));`,
    (played) => {
      arrives("plain", "plain")(played);
      expect(new Set(played.received.map(({ clientPort }) => clientPort)).size).toBe(1);
      expect(played.received.map(({ body }) => String(body).includes("standin"))).toEqual([true, true, true]);
    },
  ],
  "pipelined requests each get their own": [
    `const client = new undici.Client(plain, { pipelining: 8 });
    const other = standIn(RTSecret.new("another-value-8Hq2", unlimited), plain);
    const send = (sent) => client.request({ path, method: "PUT", blocking: false, headers: { key: sent }, body: Buffer.alloc(2 ** 21) });
    await Promise.all([key, "none", other, key].map(send));`,
    ({ received }) =>
      expect(received.map(({ headers }) => headers.key)).toEqual([VALUE, "none", "another-value-8Hq2", VALUE]),
  ],
  "it goes through a tunnel, with each kind of agent": [
    `await patiently(() => get(secure + path, { headers, agent: new HttpsProxyAgent(proxy) }));
    await undici.request(secure + path, { headers, dispatcher: new undici.ProxyAgent(proxy) });
    await patiently(() => axios.get(secure + path, { headers, proxy: { protocol: "http", host: "127.0.0.1", port: port(proxy) } }));
    await patiently(() => get(secure + path, { headers, agent: new https.Agent({ proxyEnv: { HTTPS_PROXY: proxy } }) }));`,
    arrives("secure", "secure", "secure", "secure"),
  ],
  "a tunnel to another host gets the stand-in": [
    `await patiently(() => get(otherSecure + path, { headers: { ...headers, host: new URL(secure).host }, agent: new HttpsProxyAgent(proxy) }));`,
    withheldFrom("otherSecure", /its hosts are/),
  ],
  "so does a proxy that is given a plain request": [
    `await get(proxy, { path: plain + path, headers: { ...headers, host: new URL(plain).host } });`,
    withheldFrom("proxy", /its hosts are/),
  ],
  "and a plain tunnel, also if the proxy is among the hosts": [
    `await get(plain + path, { headers: { key: standIn(secret, [plain, proxy]) }, agent: new HttpsProxyAgent(proxy) });`,
    withheldFrom("plain", /through a proxy/),
  ],
  "an echo is masked in output": [
    `return (await axios.get(plain + path + "?echo", { headers })).data.echo;`,
    ({ result }) => expect(result).toBe(`Bearer ${"*".repeat(VALUE.length)}`),
  ],
};
