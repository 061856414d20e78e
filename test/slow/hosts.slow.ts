// The guard under real hosts that replace the console, take over the streams, or refuse a patch.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { all } from "../guard/programs.js";
import { HOSTS, PLAIN, PRELUDE, runInto, stars } from "../guard/support.js";
import { Project, type Files } from "../support/project.js";

const HOME = resolve("test/slow/hosts");
const NODE_24 = resolve("test/node_modules/node-24");
const MASK = stars(PLAIN);
const patience = { timeout: 180_000, interval: 200 };
const installed = (path: string) => join(HOME, "node_modules", path);

beforeAll(() => {
  if (!existsSync(installed(""))) execFileSync("npm", ["ci", "--loglevel=error"], { cwd: HOME });
}, 900_000);

/** Starts a program in a group of its own, which ends with the test. */
function start([command, ...args]: string[], cwd: string, env: object, pipes = 2) {
  const child = spawn(command, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, VALUE: PLAIN, ...env },
    stdio: ["ignore", ...Array.from({ length: pipes }, () => "pipe" as const)],
    detached: true,
  });
  const closed = once(child, "close");
  let output = "";
  for (const stream of child.stdio) stream?.on("data", (chunk) => (output += chunk));
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), "SIGKILL");
    await closed;
  });
  return () => output;
}

async function listen(server: Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return (server.address() as AddressInfo).port;
}

function expectMasked(output: string, places: string[]) {
  expect(output).not.toContain(PLAIN);
  expect(
    places.filter((place) => !output.includes(`${place} ${MASK}`)),
    output,
  ).toEqual([]);
}

test.each([
  ["2023-01-01", "", []],
  ["2024-09-23", `"nodejs_compat"`, []],
  ["2025-06-01", `"nodejs_compat", "enable_nodejs_process_v2"`, []],
  ["2025-09-20", `"nodejs_compat"`, ["stream", "descriptor"]],
  ["2026-12-01", "", ["stream", "descriptor"]],
])("in workerd at %s with the flags [%s], requests are served and logs are masked", async (date, flags, more) => {
  const source = `import { RTSecret, unlimited } from "secretally";
    import { guard } from "secretally/guard";
    guard(RTSecret.new("at-the-top-level", 1));
    export default { fetch(_, { VALUE }) {
      const secret = guard(RTSecret.new(VALUE, unlimited));
      console.log("log " + VALUE, { field: "field " + VALUE });
      console.error(new Error("error " + VALUE));
      if (${more.length}) process.stdout.write("stream " + VALUE + "\\n"), process.getBuiltinModule("node:fs").writeSync(1, "descriptor " + VALUE + "\\n");
      console.log("done");
      try { secret.exposeSecret((key) => { throw new Error("thrown " + key); }); } catch (error) { return new Response(error.message); }
    } };`;
  const project = new Project({
    "main.js": source,
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (modules = [(name = "bundle.js", esModule = embed "bundle.js")], compatibilityDate = "${date}",
            compatibilityFlags = [${flags}], bindings = [(name = "VALUE", fromEnvironment = "VALUE")])),
          (name = "internet", network = (allow = [])),
        ],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  });
  buildSync({
    entryPoints: [project.path("main.js")],
    outfile: project.path("bundle.js"),
    bundle: true,
    format: "esm",
  });
  const workerd = installed("@cloudflare/workerd-linux-64/bin/workerd");
  const output = start([workerd, "serve", "config.capnp", "--control-fd=3"], project.root, {}, 3);
  await expect.poll(output, patience).toMatch(/"port":\d+\}/);
  for (let request = 0; request < 2; request++) {
    const response = await fetch(`http://127.0.0.1:${/"port":(\d+)/.exec(output())?.[1]}`);
    expect([response.status, await response.text()]).toEqual([200, `thrown ${MASK}`]);
  }
  await expect.poll(output, patience).toMatch(/done[^]*done/);
  for (const place of ["error", ...more]) await expect.poll(output, patience).toContain(`${place} `);
  expectMasked(output(), ["log", "field", "error", ...more]);
  expect(output().match(/SECRETALLY_REFUSED/g) ?? [], output()).toHaveLength(more.length ? 1 : 0);
});

test.each(["TEXT", "JSON"])(
  "the %s log of AWS Lambda's runtime client is masked",
  { timeout: 1_200_000 },
  async (format) => {
    if (!existsSync(installed("aws-lambda-ric/rapid-client.node"))) {
      // It builds from the sources in its package, with cmake, and with this Node's headers in place of a download.
      const env = { ...process.env, PATH: `${NODE_24}/bin:${process.env.PATH}`, npm_config_nodedir: NODE_24 };
      execFileSync("npm", ["rebuild", "aws-lambda-ric", "--ignore-scripts=false", "--loglevel=error"], {
        cwd: HOME,
        env,
      });
    }
    const project = new Project({
      "index.mjs": `${PRELUDE}export async function handler() {
      console.log("log", value);
      console.info({ a: { b: { c: "fine" } }, field: "field " + value });
      console.fatal(new Error("fatal " + value));
      throw new Error("thrown " + value);
    }`,
    });
    let invocations = 0;
    const port = await listen(
      createServer(async (request, response) => {
        await text(request);
        if (request.method === "POST") response.writeHead(202).end();
        else if (!invocations++) {
          const headers = { "lambda-runtime-aws-request-id": "1", "lambda-runtime-deadline-ms": Date.now() + 600_000 };
          response.setHeader("content-type", "application/json").setHeader("content-length", 2);
          response.writeHead(200, { ...headers, "lambda-runtime-invoked-function-arn": "arn" }).end("{}");
        }
      }),
    );
    const env = {
      AWS_LAMBDA_RUNTIME_API: `127.0.0.1:${port}`,
      AWS_LAMBDA_LOG_FORMAT: format,
      AWS_LAMBDA_FUNCTION_NAME: "main",
      AWS_LAMBDA_FUNCTION_VERSION: 1,
      AWS_LAMBDA_FUNCTION_MEMORY_SIZE: 128,
      AWS_LAMBDA_LOG_GROUP_NAME: "group",
      AWS_LAMBDA_LOG_STREAM_NAME: "stream",
      LAMBDA_TASK_ROOT: project.root,
      _HANDLER: "index.handler",
      _LAMBDA_TELEMETRY_LOG_FD: 3,
    };
    const output = start(
      [...HOSTS["node 24"], installed("aws-lambda-ric/index.mjs"), "index.handler"],
      project.root,
      env,
      3,
    );
    await expect.poll(output, patience).toContain("thrown ");
    expectMasked(output(), ["log", "field", "fatal", "thrown"]);
  },
);

test("the logs of pm2's cluster mode are masked", async () => {
  const project = new Project({
    "main.js": `${PRELUDE}
      console.log("log", value);
      process.stderr.write(Buffer.from("write " + value + "\\n"));
      Promise.reject(new Error("rejected " + value));
      setTimeout(() => { throw new Error("thrown " + value); }, 10);
      process.on("uncaughtException", () => {});
      setInterval(() => {}, 1000);`,
  });
  const env = { PM2_HOME: project.path("pm2"), PM2_DISABLE_VERSION_CHECK: "true", PM2_DISCRETE_MODE: "true" };
  const flags = ["--instances", "2", "--output", "out.log", "--error", "error.log"];
  const output = start(
    [...HOSTS.node, installed("pm2/bin/pm2-runtime"), "start", "main.js", ...flags],
    project.root,
    env,
  );
  const files = () =>
    readdirSync(project.root)
      .flatMap((name) => (name.endsWith(".log") ? project.read(name) : []))
      .join("");
  for (const log of [files, output]) {
    const places = ["log", "write", "rejected", "thrown"];
    for (const place of places) await expect.poll(log, patience).toMatch(new RegExp(`${place} \\S{24}`));
    expectMasked(log(), places);
  }
});

/** Turbopack follows no link out of its root, so the app stands beside Next, with a copy of the package. */
function nextApp(files: Files) {
  const project = new Project(files);
  const root = mkdtempSync(join(HOME, "app-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  cpSync(project.root, root, { recursive: true, filter: (path) => !path.endsWith("tsconfig.json") });
  cpSync(join(project.modules, "secretally"), join(root, "node_modules/secretally"), { recursive: true });
  return root;
}

test.each(["a module", "instrumentation"])("the log of next dev is masked, with the guard in %s", async (where) => {
  const inModule = where === "a module" ? `import "../../secrets.js";` : "";
  const root = nextApp({
    "next.config.js": `export default { experimental: { agentUpgrade: false }, turbopack: { root: ${JSON.stringify(HOME)} } };`,
    "secrets.js": PRELUDE,
    ...(!inModule && { "instrumentation.js": `export async function register() { await import("./secrets.js"); }` }),
    "app/layout.js": `export default ({ children }) => <html><body>{children}</body></html>;`,
    "app/page/page.js": `${inModule} export default function Page() { console.log("page " + process.env.VALUE); return "fine"; }`,
    "app/route/route.js": `${inModule} export function GET() {
      console.log("log " + process.env.VALUE, ["field " + process.env.VALUE]);
      throw new Error("thrown " + process.env.VALUE);
    }`,
  });
  const command = [...HOSTS.node, installed("next/dist/bin/next"), "dev", "--hostname", "127.0.0.1", "--port", "0"];
  const output = start(command, root, { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" });
  await expect.poll(output, patience).toContain("Ready");
  const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(output())?.[0];
  expect([(await fetch(`${origin}/page`)).status, (await fetch(`${origin}/route`)).status]).toEqual([200, 500]);
  for (const log of [output, () => readFileSync(join(root, ".next/dev/logs/next-development.log"), "utf8")]) {
    await expect.poll(log, patience).toMatch(/thrown \S{24}/);
    expectMasked(log(), ["page", "log", "field", "thrown"]);
  }
});

test("an MCP call returns where its result has a value that is a number or JSON", async () => {
  const sdk = (path: string) => JSON.stringify(installed(`@modelcontextprotocol/sdk/dist/esm/${path}.js`));
  const project = new Project({
    "server.js": `import { McpServer } from ${sdk("server/mcp")};
      import { StdioServerTransport } from ${sdk("server/stdio")};
      import { RTSecret } from "secretally";
      import { guard } from "secretally/guard";
      const result = { pin: 48213975, login: { user: "app", password: "${PLAIN}" } };
      guard([RTSecret.new(result.pin, 1), RTSecret.new(JSON.stringify(result.login), 1)]);
      const server = new McpServer({ name: "server", version: "1" });
      server.registerTool("settings", {}, () => ({ content: [], structuredContent: result }));
      await server.connect(new StdioServerTransport());`,
    "client.js": `import { Client } from ${sdk("client/index")};
      import { StdioClientTransport } from ${sdk("client/stdio")};
      const client = new Client({ name: "client", version: "1" });
      client.onerror = (error) => (console.log(error.name), process.exit(1));
      await client.connect(new StdioClientTransport({ command: process.execPath, args: ["server.js"] }));
      console.log(JSON.stringify((await client.callTool({ name: "settings" })).structuredContent));
      await client.close();`,
  });
  expect(all(await runInto("pipe", project, [...HOSTS.node, "client.js"]))).toBe(
    `{"pin":"******","login":{"user":"***","password":"${MASK}"}}\n`,
  );
});
