// What test/guard/everywhere.test.ts and fields.test.ts leave out: the other hosts, and OpenTelemetry.

import { describe } from "vitest";
import { testFieldsInExits, testFieldsInOutput } from "../guard/exits/fields.js";
import { FILE_SET_UP, FILE_TRIALS } from "../guard/exits/file-trials.js";
import { HTTP_SET_UP, HTTP_TRIALS } from "../guard/exits/http-trials.js";
import { MASK, testTrials, type Trials } from "../guard/exits/trials.js";
import { testUnchanged } from "../guard/exits/unchanged.js";
import { NODES } from "../guard/support.js";
import { hostPackage } from "./workerd.js";

const ZSTD: Trials = {
  "a response in zstd is masked": [
    `const server = http.createServer((_, response) => zlib.createZstdCompress().end(value).pipe(response.setHeader("content-encoding", "zstd")));
    const [response] = await once(http.get(await listen(server)), "response");
    return String(zlib.zstdDecompressSync(await buffer(response)));`,
    MASK,
    /the response to GET/,
  ],
};

const TELEMETRY: Trials = Object.fromEntries(
  ["http", "proto"].flatMap((format) =>
    ["none", "gzip"].map((compression) => [
      `OpenTelemetry's exporter for ${format} sends no value, with the compression ${compression}`,
      [
        `const { url, bodies } = await collector();
        const { BasicTracerProvider, SimpleSpanProcessor } = require("${hostPackage("@opentelemetry/sdk-trace-base")}");
        const { OTLPTraceExporter } = require("${hostPackage(`@opentelemetry/exporter-trace-otlp-${format}`)}");
        const exporter = new OTLPTraceExporter({ url, compression: "${compression}" });
        const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
        provider.getTracer("test").startSpan("call", { attributes: { url: "key=" + value } }).end();
        await provider.shutdown();
        return bodies.map((body) => /key=(.{24})/.exec(body)[1]);`,
        [MASK],
        /the body of a request/,
      ],
    ]),
  ),
);

describe.each(["node 22", "node 24"] as const)("%s", (host) => {
  describe("files and workers", () => testTrials(host, FILE_TRIALS, FILE_SET_UP));
  describe("HTTP", () => testTrials(host, { ...HTTP_TRIALS, ...ZSTD }, HTTP_SET_UP));
  describe("fields", () => testFieldsInExits(host));
});

describe.each(["node 22", "node 24", "bun", "deno"] as const)("fields in %s", testFieldsInOutput);

describe.each(NODES)("%s", (host) => {
  testTrials(
    host,
    TELEMETRY,
    `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);`,
  );
  testUnchanged(
    host,
    Array.from({ length: 12 }, (_, index) => 100 * (NODES.indexOf(host) + 1) + index),
  );
});
