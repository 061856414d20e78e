// The programs of the benchmarks of stand-ins and exits. Each is a contender that stays alive, and does one round of its
// work whenever it is asked, so that the rounds of all can alternate.

const SHARED = `import { createHash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { RTSecret, unlimited } from "secretally";
import { guard, guardFields, standIn } from "secretally/guard";
const [mode, kind, more] = process.argv.slice(2);
const digest = (seed, encoding) => createHash("sha256").update(String(seed)).digest(encoding).slice(0, 32);
const keys = (count) => Array.from({ length: count }, (_, index) => "sk_live_" + digest("key" + index, "base64url"));
const guardAll = (count) => guard(keys(count).map((key) => RTSecret.new(key, unlimited)), { everywhere: true });
const orders = (count) => Array.from({ length: count }, (_, id) => ({ id, sku: digest(id, "hex"), name: "Green tea, 250 g", cents: 450 + id }));
function cpuTime() {
  const { user, system } = process.cpuUsage();
  return user + system;
}
/** Answers each message with the microseconds of CPU time for each unit of work in a round. */
function contend(round, ready = 0) {
  process.on("message", async () => {
    const start = cpuTime();
    const units = await round();
    process.send((cpuTime() - start) / units);
  });
  process.on("disconnect", () => process.exit());
  process.send(ready);
}
async function repeat(count, send) {
  let left = count;
  await Promise.all(Array.from({ length: 16 }, async () => { while (left-- > 0) await send(); }));
  return count;
}
const agent = new http.Agent({ keepAlive: true });
const request = (url, headers, body) => new Promise((resolve, reject) => {
  const method = body ? "POST" : "GET";
  http.request(url, { agent, headers, method }, (response) => response.resume().on("end", () => resolve(response.statusCode))).on("error", reject).end(body);
});
`;

/** Refuses a request without the real key. */
const UPSTREAM = `${SHARED}
const wanted = "Bearer " + keys(1)[0];
const server = http.createServer(({ headers }, response) => response.writeHead(headers.authorization === wanted ? 200 : 401).end("{}"));
server.keepAliveTimeout = 0;
await once(server.listen(0, "127.0.0.1"), "listening");
contend(() => 1, server.address().port);
`;

const CLIENT = `${SHARED}
const url = "http://127.0.0.1:" + more;
const [key] = keys(1);
const headers = { authorization: "Bearer " + (mode === "plain" ? key : standIn(RTSecret.new(key, unlimited), url)) };
const { default: axios } = await import("axios");
const clients = {
  "node:http": () => request(url, headers),
  fetch: () => fetch(url, { headers }).then(async (response) => (await response.text(), response.status)),
  axios: () => axios.get(url, { headers, proxy: false, httpAgent: agent }).then(({ status }) => status),
};
contend(() => repeat(kind === "node:http" ? 500 : 150, async () => { if ((await clients[kind]()) !== 200) throw new Error("refused"); }));
`;

/** The load comes from another process, whose time does not count. */
const FASTIFY = `${SHARED}
import { fork } from "node:child_process";
import Fastify from "fastify";
if (mode === "load") contend(() => repeat(500, () => request(kind)));
else {
  if (mode !== "plain") guardAll(10);
  const body = orders(Number(kind));
  const url = await Fastify().get("/", () => body).get("/key", () => keys(1)[0]).listen({ host: "127.0.0.1", port: 0 });
  if ((await (await fetch(url + "/key")).text()).includes("*") !== (mode !== "plain")) throw new Error("not masked");
  const load = fork(process.argv[1], ["load", url]);
  await once(load, "message");
  contend(async () => (load.send(0), await once(load, "message"), 500));
}
`;

const PINO = `${SHARED}
import { readFileSync, truncateSync } from "node:fs";
import pino from "pino";
if (mode === "everywhere") guardAll(10);
if (mode === "fields") guardFields();
const dest = "pino-" + process.pid + ".log";
const destination = pino.destination({ dest, sync: kind === "sync" });
const logger = pino(destination);
const headers = more === "token" ? { headers: { authorization: "Bearer " + keys(1)[0] } } : {};
const entries = Array.from({ length: 2000 }, (_, i) => ({ reqId: digest(i, "hex"), url: "/v1/orders/" + i, status: 200, ...headers }));
const write = async (all) => {
  const drained = once(destination, "drain");
  for (const entry of all) logger.info(entry, "request completed and sent");
  await drained;
  return all.length;
};
await write([{ token: keys(1)[0] }]);
if (readFileSync(dest, "utf8").includes("****") !== (mode !== "plain")) throw new Error("not masked");
contend(() => (truncateSync(dest), write(entries)));
`;

/** A response without a socket, so that the time is that of the check and of little else. */
const RESPONSES = `${SHARED}
const count = Number(more);
if (mode === "everywhere") guardAll(count);
if (mode === "varlock") {
  const config = Object.fromEntries(keys(count).map((value, index) => ["KEY_" + index, { isSensitive: true, value }]));
  (await import("varlock/env")).resetRedactionMap({ config });
  (await import("varlock/patch-server-response")).patchGlobalServerResponse();
}
function respond(text) {
  const response = new http.ServerResponse({ method: "GET", url: "/", httpVersionMajor: 1, httpVersionMinor: 1, headers: {} });
  return response.setHeader("content-type", "application/json").end(text).outputData;
}
const isShown = await Promise.resolve().then(() => JSON.stringify(respond(keys(1)[0])).includes(keys(1)[0])).catch(() => false);
if (isShown !== (mode === "plain")) throw new Error("not checked");
const body = Buffer.from(JSON.stringify(orders(Number(kind)))).toString();
const times = Math.ceil(4e6 / (body.length + 2000));
contend(() => { for (let i = 0; i < times; i++) respond(body); return times; });
`;

/** One process is the client and the server, with all three features. It reports its memory after each round. */
const MEMORY = `${SHARED}
import fs from "node:fs";
guardAll(10);
guardFields();
const log = fs.openSync("requests.log", "a");
const server = http.createServer(({ url }, response) => (fs.writeSync(log, "GET " + url + "\\n"), response.end("{}")));
await once(server.listen(0, "127.0.0.1"), "listening");
const url = "http://127.0.0.1:" + server.address().port;
const headers = { authorization: "Bearer " + standIn(RTSecret.new(keys(1)[0], unlimited), url) };
let sent = 0;
// One in a hundred has a connection of its own.
const send = () => request(url + "/?token=" + ++sent, sent % 100 ? headers : { ...headers, connection: "close" }, "{}");
const sizes = [];
for (const count of [100_000, 900_000]) {
  await repeat(count, send);
  gc(), gc();
  sizes.push((process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers) / 2 ** 20);
}
process.send(sizes, () => process.exit());
`;

export const PROGRAMS = {
  "upstream.js": UPSTREAM,
  "client.js": CLIENT,
  "fastify.js": FASTIFY,
  "pino.js": PINO,
  "responses.js": RESPONSES,
  "memory.js": MEMORY,
};
