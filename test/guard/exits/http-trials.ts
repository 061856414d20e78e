import { expect } from "vitest";
import { MASK, VALUE, type Trials } from "./trials.js";

export const HTTP_SET_UP = `import axios from "axios";
import compression from "compression";
import express from "express";
import Fastify from "fastify";
import * as undici from "undici";
const zipping = (handler) => express().use(compression({ threshold: 0 })).get("/users/:id", handler);
async function visitZipped(handler, coding = "gzip") {
  const response = await fetch((await listen(http.createServer(zipping(handler)))) + "/users/7", { headers: { "accept-encoding": coding } });
  return [response.headers.get("content-encoding"), await response.text()];
}
/** All that arrives, also of a response that is cut off. */
async function unzipped(stream) {
  const chunks = [];
  stream.on("data", (chunk) => chunks.push(chunk)).on("error", () => {});
  await new Promise((done) => stream.on("close", done));
  return String(zlib.gunzipSync(Buffer.concat(chunks), { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
}
async function visit2(handler) {
  const stream = http2.connect(await listen(http2.createServer(handler))).request({ ":path": "/two" });
  const [headers] = await once(stream, "response");
  return { headers, stream };
}
const post = (url, body, headers) => fetch(url, { method: "POST", body, headers, duplex: "half" }).then(() => "sent", (error) => error.cause.message);`;

const inResponse = (route: string) =>
  new RegExp(`^The secret at KEY was written to the response to GET ${route}, and is masked`);
const IN_REQUEST =
  /^The secret at KEY was written to the body of a request to http:\/\/127.0.0.1:\d+, and is masked.*except/;
const CUT = /KEY was written to .*, and that is cut off/;

const SENDERS = {
  fetch: `await post(url, value)`,
  "fetch with a stream": `await post(url, Readable.toWeb(Readable.from([value.slice(0, 15), value.slice(15)].map((half) => Buffer.from(half)))))`,
  "fetch with gzip": `await post(url, zlib.gzipSync(value), { "content-encoding": "gzip" })`,
  "undici with a stream of brotli": `await undici.request(url, { method: "POST", headers: { "content-encoding": "br" }, body: zlib.createBrotliCompress().end(value) })`,
  axios: `await axios.post(url, value)`,
  "node:http with a stream of gzip": `const request = http.request(url, { method: "POST", headers: { "content-encoding": "gzip" } });
    await once(zlib.createGzip().end(value).pipe(request), "response")`,
};

export const HTTP_TRIALS: Trials = {
  "a response's headers and body are masked, with one warning": [
    `const { headers, body } = await visit((_, response) => response.writeHead(302, { location: "/?key=" + value, "content-length": 26 }).end("é" + value));
    return [headers.location, body];`,
    [`/?key=${MASK}`, `é${MASK}`],
    inResponse("/page"),
  ],
  "so are a split value, early hints and trailers, and the caller's buffer stays": [
    `const bytes = Buffer.from(value);
    const request = http.get(await listen(http.createServer((_, response) => {
      response.writeEarlyHints({ link: "</" + value + ">; rel=preload" });
      response.write(bytes.subarray(0, 15));
      response.addTrailers({ key: value });
      response.end(bytes.subarray(15));
    })));
    const [[hints], [response]] = await Promise.all([once(request, "information"), once(request, "response")]);
    return [hints.headers.link, await text(response), response.trailers.key, String(bytes)];`,
    [`</${MASK}>; rel=preload`, MASK, MASK, VALUE],
    inResponse("/"),
  ],
  "fastify's JSON is masked": [
    `const app = Fastify().get("/settings", () => ({ value }));
    return (await fetch((await app.listen({ host: "127.0.0.1", port: 0 })) + "/settings")).json();`,
    { value: MASK },
    inResponse("/settings"),
  ],
  "express with compression is masked, in each coding": [
    `return Promise.all(["gzip", "deflate", "br"].map((coding) => visitZipped((_, response) => response.send(value), coding)));`,
    ["gzip", "deflate", "br"].map((coding) => [coding, MASK]),
    inResponse("/users/:id"),
  ],
  "a long compressed body is masked if the value comes early": [
    `const rest = noise(60_000);
    const [, body] = await visitZipped((_, response) => response.send(value + rest + value));
    return body.replace(rest, " ");`,
    `${MASK} ${MASK}`,
    inResponse("/users/:id"),
  ],
  "it is cut off before a value that comes late": [
    `const app = zipping((_, response) => {
      response.type("text").write("first ");
      response.flush();
      setTimeout(() => response.end(value + " last"), 50);
    });
    const [response] = await once(http.get((await listen(http.createServer(app))) + "/users/7", { headers: { "accept-encoding": "gzip" } }), "response");
    return [await unzipped(response), response.complete];`,
    ["first ", false],
    CUT,
  ],
  "gzip with a promised length keeps it": [
    `const zipped = zlib.gzipSync("key: " + value);
    const { headers, body } = await visit((_, response) => response.writeHead(200, { "content-encoding": "gzip", "content-length": zipped.length }).end(zipped));
    return [body, headers["content-length"] == zipped.length];`,
    [`key: ${MASK}`, true],
    inResponse("/page"),
  ],
  "a body that only claims to be compressed is masked as it is": [
    `const [response] = await once(http.get(await listen(http.createServer((_, response) => response.setHeader("content-encoding", "gzip").end(value)))), "response");
    return text(response);`,
    MASK,
    inResponse("/"),
  ],
  "unguarded lets a response through, also a compressed one": [
    `const { headers, body } = await visit((_, response) => unguarded(() => response.setHeader("key", value).end(value)));
    return [headers.key, body, await visitZipped((_, response) => unguarded(() => response.send(value)))];`,
    [VALUE, VALUE, ["gzip", VALUE]],
  ],
  "a response of HTTP/2 is masked": [
    `const { headers, stream } = await visit2((_, response) => {
      response.writeHead(200, { key: value, "set-cookie": ["a=b", "key=" + value] }).write(value.slice(0, 15));
      response.end(value.slice(15));
    });
    return [headers.key, headers["set-cookie"], await text(stream)];`,
    [MASK, ["a=b", `key=${MASK}`], MASK],
    inResponse("/two"),
  ],
  "a compressed one is cut off before a late value": [
    `const { stream } = await visit2(({ stream }) => {
      stream.respond({ "content-encoding": "gzip" });
      stream.write(zlib.gzipSync("first "), () => stream.end(zlib.gzipSync(value)));
    });
    return [await unzipped(stream), stream.rstCode];`,
    ["first ", 8],
    CUT,
  ],
  ...Object.fromEntries(
    Object.entries(SENDERS).map(([name, code]) => [
      `the body of ${name} is masked`,
      [`const { url, bodies } = await collector(); ${code}; return bodies;`, [MASK], IN_REQUEST],
    ]),
  ),
  "so is a form": [
    `const { url, bodies } = await collector(); const form = new FormData(); form.set("key", value); await post(url, form); return bodies;`,
    [expect.stringContaining(`\r\n\r\n${MASK}\r\n`)],
    IN_REQUEST,
  ],
  "so is a request of HTTP/2": [
    `const { url, bodies } = await collector(http2.createServer);
    await text(http2.connect(url).request({ ":method": "POST" }).end(value));
    return bodies;`,
    [MASK],
    IN_REQUEST,
  ],
  "a request that cannot be masked fails with the cause": [
    `const { url, bodies } = await collector();
    return [await post(url, zlib.brotliCompressSync(value), { "content-encoding": "br" }), bodies];`,
    [expect.stringMatching(/cut off a compressed body/), []],
    CUT,
  ],
  "a request's headers and URL are left alone": [
    `const seen = [];
    const url = await listen(http.createServer((request, response) => (seen.push(request.url, request.headers.key), response.end())));
    await post(url + "/" + value, "text", { key: value });
    await axios.post(url + "/" + value, "text", { headers: { key: value } });
    return seen;`,
    [`/${VALUE}`, VALUE, `/${VALUE}`, VALUE],
  ],
  "except spares its own secret, at its own hosts": [
    `const [one, two, other] = await Promise.all([collector(), collector(http2.createServer), collector()]);
    guard(secret, { everywhere: true, except: [one.url, two.url] });
    const second = noise(12);
    guard({ SECOND: RTSecret.new(second, 1) }, { everywhere: true });
    await post(one.url, value + second);
    await axios.post(one.url, value);
    await text(http2.connect(two.url).request({ ":method": "POST" }).end(value));
    await axios.post(other.url, value, { headers: { host: new URL(one.url).host } });
    return [one.bodies, two.bodies, other.bodies];`,
    [[VALUE + MASK, VALUE], [VALUE], [MASK]],
    /SECOND was written/,
    IN_REQUEST,
  ],
  "unguarded lets a request through, and not the next on its connection": [
    `const { url, bodies } = await collector();
    await unguarded(() => post(url, value));
    await once(unguarded(() => http.request(url, { method: "POST" }).end(value)), "response");
    await post(url, value);
    return bodies;`,
    [VALUE, VALUE, MASK],
    IN_REQUEST,
  ],
  "Sentry sends no value, in a small event or a compressed one": [
    `const { url, bodies } = await collector();
    const Sentry = await import("@sentry/node");
    Sentry.init({ dsn: url.replace("//", "//public@") + "/1", defaultIntegrations: false, sendClientReports: false });
    for (const padding of ["", "x".repeat(50_000)]) Sentry.captureException(new Error("error=" + value), { extra: { padding } });
    await Sentry.close();
    return bodies.map((body) => /error=([^"]*)/.exec(body)[1]);`,
    [MASK, MASK],
    IN_REQUEST,
  ],
};
