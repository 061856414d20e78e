// Real clients, which fail against servers on the loopback address.

import { readFileSync } from "node:fs";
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

test("redact and scrub serve a pino transport, a winston file and Sentry, as the manual has them", async () => {
  const recipes = Array.from(
    readFileSync("docs/guard.md", "utf8").matchAll(/^```ts\n([^]*?)^```/gm),
    ([, code]) => code,
  );
  const recipe = (name: string) => recipes.find((code) => code.includes(`from "${name}"`)) ?? expect.fail(name);
  const project = new Project({
    "pino.js": `${recipe("pino")}\nexport { logger };`,
    "winston.js": `${recipe("winston")}\nexport { logger };`,
    "sentry.js": `${recipe("@sentry/node")}\nexport { Sentry };`,
    "main.js": `${SETUP}
      import { text } from "node:stream/consumers";
      const events = [];
      const collector = http.createServer(async (request, response) => response.end(void events.push(await text(request))));
      process.env.SENTRY_DSN = "http://public@127.0.0.1:" + (await listen(collector)) + "/1";
      for (const name of ["pino", "winston"]) (await import("./" + name + ".js")).logger.info("sent " + value);
      const { Sentry } = await import("./sentry.js");
      Sentry.addBreadcrumb({ message: value });
      Sentry.captureException(new Error("sent " + value), { extra: { value } });
      await Sentry.close();
      collector.closeAllConnections();
      unguarded(() => console.log(events.join()));`,
  });
  const { stdout, stderr } = await runInto("pipe", project, [...HOSTS.node, "main.js"]);
  for (const output of [stdout, project.read("pino.log"), project.read("winston.log")]) {
    expect(output, stderr).toContain(`sent ${stars(PLAIN)}`);
    expect(output).not.toContain(PLAIN);
  }
});
