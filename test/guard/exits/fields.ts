// Where `guardFields` masks, and where it does not.

import { expect, test } from "vitest";
import { program, project } from "../programs.js";
import { HOSTS, PLAIN, runInto, stars, type Host } from "../support.js";
import { MASK, testTrials, type Trials } from "./trials.js";

const SET_UP = `import pino from "pino";
import { pinoHttp } from "pino-http";
import winston from "winston";
const [earlyLog, earlyData] = [fs.openSync("early.log", "a"), fs.openSync("early.json", "w")];
const line = '{"token":"visitor"}\\n';
guarding.guardFields(["ssn"]);`;

const [SHOWN, HIDDEN] = ['{"token":"visitor"}\n', '{"token":"*******"}\n'];

const TRIALS: Trials = {
  "files that are appended to are masked, and no others": [
    `for (const fd of [earlyLog, earlyData]) fs.writeSync(fd, line);
    fs.appendFileSync("private.log", line, { mode: 0o600 });
    for (const part of [line.slice(0, 5), line.slice(5, 12), line.slice(12)]) await fs.promises.appendFile("split.log", part);
    writeFileSync("data.json", line);
    await unguarded(() => fs.promises.appendFile("allowed.log", line));
    return ["early.log", "private.log", "split.log", "early.json", "data.json", "allowed.log"].map(read);`,
    [HIDDEN, HIDDEN, HIDDEN, SHOWN, SHOWN, SHOWN],
  ],
  "responses, requests and redact stay as they are": [
    `const { url, bodies } = await collector();
    await fetch(url, { method: "POST", body: line });
    return [(await visit((_, response) => response.end(line))).body, ...bodies, guarding.redact(line)];`,
    [SHOWN, SHOWN, SHOWN],
  ],
  "a request log in pino's worker loses the visitor's credentials": [
    `const transport = pino.transport({ target: "pino/file", options: { destination: "requests.log" } });
    await once(transport, "ready");
    const log = pinoHttp({ logger: pino(transport) });
    const url = await listen(http.createServer((request, response) => (log(request, response), response.setHeader("set-cookie", "id=1").end())));
    await fetch(url + "/?token=abc&ssn=123", { headers: { authorization: "Bearer abc", accept: "stays" } });
    while (!read("requests.log")) await sleep(10);
    const { req, res } = JSON.parse(read("requests.log"));
    return [req.url, req.headers.authorization, req.headers.accept, res.headers["set-cookie"]];`,
    ["/?token=***&ssn=***", "**********", "stays", "****"],
  ],
  "winston's file loses fields and guarded values alike": [
    `const file = new winston.transports.File({ filename: "winston.log" });
    winston.createLogger({ transports: [file] }).info(value, { password: "visitor" });
    while (!fs.existsSync("winston.log") || !read("winston.log")) await sleep(10);
    return JSON.parse(read("winston.log"));`,
    { level: "info", message: MASK, password: "*******" },
    /winston.log/,
  ],
};

export function testFieldsInExits(host: Host) {
  testTrials(host, TRIALS, SET_UP);
}

export function testFieldsInOutput(host: Host) {
  test("output and an uncaught error are masked, with no secret guarded", async () => {
    const source = `import fs from "node:fs";
      import { guardFields, unguarded } from "secretally/guard";
      guardFields();
      const token = process.env.VALUE;
      console.log({ headers: { authorization: token } });
      console.log("GET /?token=%s", token);
      fs.writeSync(1, JSON.stringify({ token }) + "\\n");
      unguarded(() => console.log("token=shown"));
      throw Object.assign(new Error("failed"), { config: { password: token } });`;
    const { status, stdout, stderr } = await runInto("pipe", project, [...HOSTS[host], program(source)]);
    expect([status, stdout.split(stars(PLAIN)).length - 1]).toEqual([1, 3]);
    expect(stdout).toContain("token=shown");
    expect(stderr).toContain("failed");
    expect(stdout + stderr).not.toContain(PLAIN);
  });
}
