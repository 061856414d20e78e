// Real clients, which fail against servers on the loopback address.

import { expect, test } from "vitest";
import { Project } from "../support/project.js";
import { HOSTS, PLAIN, PRELUDE, runInto, stars } from "./support.js";

const SETUP = `import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { inspect, promisify } from "node:util";
${PRELUDE}
async function listen(server) {
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return server.address().port;
}
const api = http.createServer(({ url, headers }, response) => {
  const isKnown = headers.authorization === "Bearer " + value;
  response.writeHead(isKnown && url === "/ok" ? 200 : 401).end(isKnown && url === "/ok" ? "fine" : "bad " + headers.authorization);
});
const base = "http://127.0.0.1:" + (await listen(api));

/** Whether anything that the error leads to has the value, by a walk that shares no code with the guard. */
function holds(error) {
  const seen = new Set([error]);
  for (const item of seen) {
    const isData = typeof item === "string" || item instanceof Uint8Array;
    if (isData && Buffer.from(item).includes(value)) return true;
    if (isData || typeof item !== "object" || !item || item === process || item === globalThis) continue;
    if (item instanceof Map || item instanceof Set) for (const entry of item) seen.add(entry);
    for (const key of Reflect.ownKeys(item)) seen.add(Object.getOwnPropertyDescriptor(item, key).value);
  }
  return [inspect(error, { depth: 8 }), error.stack, JSON.stringify(error.toJSON?.() ?? error.options ?? {})].join().includes(value);
}
const failure = (scope) => secret.exposeSecret(scope).then(() => "no failure", (error) => error);
function report(error, ...facts) {
  unguarded(() => console.log(JSON.stringify({ holds: holds(error), facts })));
  process.exit();
}
`;

const CLIENTS: [string, string, unknown[]][] = [
  [
    "axios",
    `const { default: axios, AxiosError } = await import("axios");
    let client;
    const error = await failure((key) => {
      client = axios.create({ baseURL: base, proxy: false, headers: { authorization: "Bearer " + key } });
      return client.get("/no", { params: { key } });
    });
    report(error, error instanceof AxiosError, error.code, error.response.status, error.config.headers.get("accept").length > 0, (await client.get("/ok")).data);`,
    [true, "ERR_BAD_REQUEST", 401, true, "fine"],
  ],
  [
    "got",
    `const { default: got, HTTPError } = await import("got");
    let client;
    const error = await failure((key) => {
      client = got.extend({ prefixUrl: base, headers: { authorization: "Bearer " + key } });
      return client("no", { searchParams: { key } });
    });
    report(error, error instanceof HTTPError, error.code, error.response.statusCode, error.options.method, error.options.url.pathname, (await client("ok")).body);`,
    [true, "ERR_NON_2XX_3XX_RESPONSE", 401, "GET", "/no", "fine"],
  ],
  [
    "ioredis",
    `const { Redis, ReplyError } = await import("ioredis");
    const port = await listen(net.createServer((socket) => socket.on("data", (data) => {
      for (const command of String(data).split("*").slice(1))
        socket.write(/auth/i.test(command) ? "-WRONGPASS " + value + "\\r\\n" : "+PONG\\r\\n");
    })));
    const client = new Redis({ host: "127.0.0.1", port, protocol: 2, enableReadyCheck: false });
    const error = await failure((key) => client.auth(key));
    report(error, error instanceof ReplyError, error.message.slice(0, 9), error.command.name, await client.ping());`,
    [true, "WRONGPASS", "auth", "PONG"],
  ],
  [
    "execFile",
    `const execFile = promisify((await import("node:child_process")).execFile);
    const error = await failure((key) => execFile("sh", ["-c", "echo $0; echo $0 >&2; exit 3", key], { encoding: "buffer" }));
    report(error, error instanceof Error, error.code, Buffer.isBuffer(error.stderr));`,
    [true, 3, true],
  ],
];

test.each(CLIENTS)("a failure of %s keeps its class and code, and loses the value", async (_, code, facts) => {
  const project = new Project({ "main.js": SETUP + code });
  const outcomes = await Promise.all([
    runInto("pipe", project, [...HOSTS.node, "main.js"], { UNGUARDED: 1 }),
    runInto("pipe", project, [...HOSTS.node, "main.js"]),
    runInto("pipe", project, [...HOSTS["node 24"], "main.js"]),
  ]);
  expect(outcomes).toEqual(
    [true, false, false].map((holds) => ({ status: 0, stdout: `${JSON.stringify({ holds, facts })}\n`, stderr: "" })),
  );
});

/** Each starts a request by way of `watching`. */
const SHARING = {
  "axios and the global agent": `axios.get(url, { proxy: false, timeout: 600_000, headers, transport: watching })`,
  "axios and an agent with a queue": `axios.get(url, { proxy: false, httpAgent: narrow, headers, transport: watching })`,
  "axios and one signal": `axios.get(url, { proxy: false, signal, headers, transport: watching })`,
  "got and the global agent": `got(url, { retry: { limit: 0 }, timeout: { request: 600_000 }, headers, request: watching.request })`,
};

test.each(Object.entries(SHARING))("with %s, an error is scrubbed without reading other requests", async (_, send) => {
  const main = `${SETUP}
    const [{ default: axios }, { default: got }] = [await import("axios"), await import("got")];
    const [narrow, { signal }] = [new http.Agent({ keepAlive: true, maxSockets: 20 }), new AbortController()];
    (await import("node:events")).setMaxListeners(0, signal);
    const [read, waiting, requests] = [new Set(), [], []];
    const watching = { request(...args) {
      const request = http.request(...args);
      requests.push(Object.defineProperty(request, "probe", { get: () => void read.add(request) }));
      return request;
    } };
    const url = "http://127.0.0.1:" + (await listen(http.createServer((_, response) => waiting.push(response))));
    const send = (headers) => ${send};
    const failures = Array.from({ length: 60 }, () => failure((key) => send({ authorization: key })));
    while (waiting.length < 20 || requests.length < 60) await promisify(setTimeout)(10);
    waiting[0].writeHead(503).end();
    const error = await Promise.race(failures);
    const others = read.size - 1;
    const isShown = inspect(error, { depth: null, getters: true }).includes(value);
    report(error, others <= 1, isShown, (error.request.res ?? error.response).statusCode);`;
  const project = new Project({ "main.js": main });
  for (const host of ["node", "node 24"] as const) {
    const stdout = `${JSON.stringify({ holds: false, facts: [true, false, 503] })}\n`;
    expect(await runInto("pipe", project, [...HOSTS[host], "main.js"])).toEqual({ status: 0, stdout, stderr: "" });
  }
});

test("among other requests, a response that has no value can still be read from its error", async () => {
  const main = `${SETUP}
    const { default: axios } = await import("axios");
    const { text } = await import("node:stream/consumers");
    const hanging = "http://127.0.0.1:" + (await listen(http.createServer()));
    for (let count = 0; count < 5; count++) http.get(hanging, { headers: { value } });
    const get = () => axios.get(base + "/no", { proxy: false, responseType: "stream" });
    const named = (key) => get().catch((error) => Promise.reject(Object.assign(error, { key })));
    const errors = [await failure(get), await failure(named)];
    console.log(errors[1].key, ...(await Promise.all(errors.map(({ response }) => text(response.data)))));
    process.exit();`;
  expect(await runInto("pipe", new Project({ "main.js": main }), [...HOSTS.node, "main.js"])).toEqual({
    status: 0,
    stdout: `${stars(PLAIN)} bad undefined bad undefined\n`,
    stderr: "",
  });
});
