// Runs the manual's recipes against everything that their packages send.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project.js";
import { HOSTS, PLAIN, PRELUDE, runInto, stars } from "./support.js";

const RECIPES = Array.from(readFileSync("docs/guard.md", "utf8").matchAll(/^```ts\n([^]*?)^```/gm), ([, code]) => code);

const COLLECTOR = `import { once } from "node:events";
import { appendFileSync } from "node:fs";
import http from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
${PRELUDE}
const collector = http.createServer(async (request, response) => {
  const body = await buffer(request);
  if (request.method === "POST") appendFileSync("sent.log", (request.headers["content-encoding"] ? gunzipSync(body) : body) + "\\n");
  response.writeHead(200, { connection: "close" }).end();
});
await once(collector.listen(0, "127.0.0.1").unref(), "listening");
const { port } = collector.address();
process.env.SENTRY_DSN = "http://public@127.0.0.1:" + port + "/1";
`;

/** Runs `code` after the recipe, and gives the files. Each has the value in the same places if it is not guarded. */
async function filesOf(name: string, exported: string, code: string, files: string[], env: object = {}) {
  const recipe = RECIPES.find((block) => block.includes(`from "${name}"`)) ?? expect.fail(name);
  const project = new Project({
    "recipe.js": `${recipe}\nexport { ${exported} };`,
    "main.js": `${COLLECTOR}const { ${exported} } = await import("./recipe.js");\n${code}`,
  });
  expect(await runInto("pipe", project, [...HOSTS.node, "main.js"], env)).toMatchObject({ status: 0 });
  return files.map((file) => project.read(file));
}

function expectMasked(text: string, places: string[]) {
  expect(places.filter((place) => !text.includes(`${place}=${stars(PLAIN)}`))).toEqual([]);
  expect(text).not.toContain(PLAIN);
}

test("pino's transport gets no value in a message, a field, a binding or an error", async () => {
  const code = `const child = logger.child({ bound: "binding=" + value });
    child.info({ field: "field=" + value }, "message=%s", value);
    child.error(new Error("error=" + value, { cause: new Error("cause=" + value) }));`;
  const [file] = await filesOf("pino", "logger", code, ["pino.log"]);
  expectMasked(file, ["binding", "field", "message", "error", "cause"]);
});

test("no transport of winston gets a value, whatever its format", async () => {
  const code = `logger.add(new winston.transports.Http({ host: "127.0.0.1", port, handleRejections: true }));
    logger.add(new winston.transports.File({ filename: "own.log", format: winston.format.prettyPrint(), handleRejections: true }));
    Object.assign(logger, { exitOnError: false }).transports[0].handleRejections = true;
    logger.child({ bound: "binding=" + value }).info("message=" + value, { field: "field=" + value });
    logger.error("failed", new Error("error=" + value));
    Promise.reject(new Error("rejection=" + value));`;
  for (const file of await filesOf("winston", "logger, winston", code, ["winston.log", "own.log", "sent.log"])) {
    expectMasked(file, ["binding", "message", "field", "error", "rejection"]);
  }
});

test.each(["static", "stream"])("Sentry sends no value in any kind of item, with %s traces", async (lifecycle) => {
  const code = `Sentry.setUser({ id: "user=" + value });
    Sentry.startSession();
    Sentry.addBreadcrumb({ message: "breadcrumb=" + value });
    Sentry.startSpan({ name: "root=" + value }, () => {
      Sentry.startSpan({ name: "span=" + value, attributes: { url: "attribute=" + value } }, () => {});
      const attachments = ["text=" + value, Buffer.from("bytes=" + value)].map((data) => ({ filename: "a", data }));
      Sentry.captureException(new Error("error=" + value), { attachments });
    });
    Sentry.logger.info("log=" + value);
    Sentry.metrics.count("requests", 1, { attributes: { url: "metric=" + value } });
    Sentry.captureCheckIn({ monitorSlug: "monitor=" + value, status: "ok" });
    Sentry.captureFeedback({ message: "feedback=" + value });
    Sentry.endSession();
    await Sentry.close();`;
  const env = { SENTRY_TRACES_SAMPLE_RATE: "1", SENTRY_TRACE_LIFECYCLE: lifecycle, SENTRY_RELEASE: "1" };
  const [sent] = await filesOf("@sentry/node", "Sentry", code, ["sent.log"], env);
  expectMasked(sent, "user breadcrumb root span attribute text bytes error log metric monitor feedback".split(" "));
  const types = [lifecycle === "static" ? "transaction" : "span", "session", "attachment", "log", "check_in"];
  expect(types.filter((type) => !sent.includes(`{"type":"${type}"`))).toEqual([]);
});
