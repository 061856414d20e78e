import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { exceptionsIn } from "../../src/guard/exits/arguments.js";
import { FILE_SET_UP, FILE_TRIALS } from "./exits/file-trials.js";
import { HTTP_SET_UP, HTTP_TRIALS } from "./exits/http-trials.js";
import { MASK, testTrials } from "./exits/trials.js";
import { testUnchanged } from "./exits/unchanged.js";
import { program, project } from "./programs.js";
import { HOSTS, PRELUDE, runInto } from "./support.js";

describe("files and workers", () => testTrials("node", FILE_TRIALS, FILE_SET_UP));
describe("HTTP", () => testTrials("node", HTTP_TRIALS, HTTP_SET_UP));
testUnchanged("node", [1, 2, 3, 4, 5, 6]);

const EVERYWHERE = `${PRELUDE}guard(secret, { everywhere: true });\n`;

test.each([
  [{ everyWhere: true }, /everywhere and except, and nothing else/],
  [{ everywhere: "yes" }, /must be a boolean/],
  [{ everywhere: true, except: "a.test" }, /must be an array/],
  [{ everywhere: true, except: ["*"] }, /The host of except is not valid/],
  [{ except: ["a.test"] }, /needs everywhere/],
])("the options %j are refused", (options, message) => {
  expect(() => exceptionsIn(options)).toThrow(message);
});

test("what a worker writes straight to the descriptor is masked, and the process ends by itself", async () => {
  const code = `${EVERYWHERE}import pino from "pino";
    pino({ base: null, timestamp: false, transport: { target: "pino/file" } }).info(value);`;
  const outcome = await runInto("pipe", project, [...HOSTS.node, program(code)]);
  expect(outcome).toEqual({ status: 0, stdout: `{"level":30,"msg":"${MASK}"}\n`, stderr: "" });
});

test("a bundle guards its workers with the package that is installed beside it", async () => {
  const contents = `${EVERYWHERE}import { Worker } from "node:worker_threads";
    new Worker('require("fs").writeSync(1, process.env.VALUE)', { eval: true });`;
  buildSync({
    stdin: { contents, resolveDir: project.root },
    bundle: true,
    platform: "node",
    outfile: project.path("bundle.cjs"),
  });
  expect(await runInto("pipe", project, [...HOSTS.node, "bundle.cjs"])).toEqual({
    status: 0,
    stdout: MASK,
    stderr: "",
  });
});

test.each([
  ["Bun", HOSTS.bun, "", /change files, worker threads, node:http, node:http2, fetch\./],
  ["the permission model", [...HOSTS["node 24"], "--permission", "--allow-fs-read=*"], "", /change files\./],
  ["an older copy", HOSTS.node, `globalThis[Symbol.for("secretally.guard")] = { guard() {} };`, /older copy/],
])("under %s the program starts, and a warning says what is not guarded", async (_, command, setUp, message) => {
  const outcome = await runInto("pipe", project, [...command, program(`${setUp}${EVERYWHERE}console.log("started");`)]);
  expect(outcome).toMatchObject({ status: 0, stdout: "started\n", stderr: expect.stringMatching(message) });
});
