import { buildSync } from "esbuild";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { formatOrigin, parseOrigins } from "../../src/guard/network/origins.js";
import { standInRequestOf } from "../../src/guard/stand-ins/arguments.js";
import { RTSecret, Secret } from "../../src/index.js";
import { program, project } from "./programs.js";
import { startServers } from "./servers.js";
import { FETCH_SCENES } from "./stand-ins/fetch-scenes.js";
import { NODE_IMPORTS, NODE_SCENES } from "./stand-ins/node-scenes.js";
import { testScenes } from "./stand-ins/scenes.js";
import { HOSTS, PLAIN, runInto } from "./support.js";

const servers = await startServers();

describe("fetch", () => testScenes("node", servers, FETCH_SCENES));
describe("clients", () => testScenes("node", servers, NODE_SCENES, NODE_IMPORTS));
describe("fetch in Bun", () => testScenes("bun", servers, FETCH_SCENES));

test.each([
  ["API.Example.com.", "https://api.example.com"],
  ["example.com:8443", "https://example.com:8443"],
  ["*.example.com", "https://*.example.com"],
  ["bücher.example", "https://xn--bcher-kva.example"],
  ["[::1]:8443", "https://[::1]:8443"],
  ["https://user:password@example.com:443/v1?a", "https://example.com"],
  ["http://localhost:3000/", "http://localhost:3000"],
  ["wss://example.com/socket", "https://example.com"],
])("the host %s means %s", (text, origin) => {
  expect(parseOrigins([text], "standIn").map(formatOrigin)).toEqual([origin]);
});

const BAD_HOSTS = [
  "*",
  "",
  "*.",
  "*example.com",
  "a.*.com",
  "https://*",
  "example.com/v1",
  "a b",
  "a,b",
  "user@example.com",
];

test.each([
  ...BAD_HOSTS,
  "example.com:",
  "example.com:0",
  "example.com:65536",
  "ftp://example.com",
  "//example.com",
  undefined,
  443,
])("%j is no host", (to) =>
  expect(() => standInRequestOf(RTSecret.new(PLAIN, 1), to, undefined)).toThrow(/^The host of standIn is not/),
);

test("other mistakes are named, and no error quotes an argument", () => {
  const secret = RTSecret.new(PLAIN, 1);
  const mistakes: [Parameters<typeof standInRequestOf>, RegExp][] = [
    [[PLAIN, "a.test", {}], /not a bare value/],
    [[Secret.new(PLAIN, 1), "a.test", {}], /toRuntime/],
    [[secret, [], {}], /at least one host/],
    [[secret, ["a.test", `${PLAIN}/`], {}], /^Host 2 of standIn/],
    [[secret, "a.test", { inURL: true }], /inUrl and prefix, and nothing else/],
    [[secret, "a.test", { inUrl: "yes" }], /inUrl of standIn must be a boolean/],
    [[secret, "a.test", { prefix: `${PLAIN}\n` }], /must be ASCII/],
  ];
  for (const [args, message] of mistakes) {
    const error = {
      name: "TypeError",
      message: expect.stringMatching(message),
      stack: expect.not.stringContaining(PLAIN),
    };
    expect(() => standInRequestOf(...args)).toThrow(expect.objectContaining(error));
  }
});

const run = (code: string) => {
  const imports = `import { RTSecret } from "secretally"; import { standIn } from "secretally/guard";`;
  return runInto("pipe", project, [...HOSTS.node, program(imports + code)], servers.env);
};

test("a warning names the secret's variable, and the process ends by itself", async () => {
  const { status, stderr } = await run(`import { secretsFromEnv } from "secretally/node";
    const key = standIn(secretsFromEnv({ VALUE: 1 }).VALUE, "api.test");
    await fetch("${servers.urls.plain}", { headers: { key } });`);
  expect(status).toBe(0);
  expect(stderr).toContain(
    `[SECRETALLY_STAND_IN] SecretallyWarning: The secret VALUE was not sent to ${servers.urls.plain},`,
  );
});

test("standIn is no exposure, and gives one text for one secret and the same hosts", async () => {
  const { stdout } = await run(`const [a, b] = [0, 1].map(() => RTSecret.new(process.env.VALUE, 1));
    const texts = [standIn(a, "a.test"), standIn(a, ["https://a.test/v1"]), standIn(a, "b.test"), standIn(b, "a.test")];
    console.log(a.exposureCount, texts.map((text) => texts.indexOf(text)).join());`);
  expect(stdout).toBe("0 0,0,2,3\n");
});

test.each([
  [
    "a hook is refused",
    `import http from "node:http"; Object.freeze(http.ClientRequest.prototype);`,
    /does not let it see/,
  ],
  ["an older copy is in charge", `globalThis[Symbol.for("secretally.guard")] = { guard() {} };`, /older copy/],
])("standIn throws if %s", async (_, setUp, message) => {
  const outcome = await run(`${setUp} standIn(RTSecret.new(process.env.VALUE, 1), "a.test");`);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test("standIn throws in a browser", () => {
  const contents = `import { RTSecret } from "secretally"; import { standIn } from "secretally/guard";
    standIn(RTSecret.new("${PLAIN}", 1), "a.test");`;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: project.root }, bundle: true, write: false });
  expect(() => runInNewContext(outputFiles[0].text, { TextEncoder, TextDecoder, URL })).toThrow(/works only in Node/);
});
