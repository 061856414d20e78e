// Without a secret, each exit gets the same bytes, back-pressure and errors as it does unguarded.

import { expect, test } from "vitest";
import { caseOf } from "../lookalikes.js";
import { program, runBoth } from "../programs.js";
import { HOSTS, type Host } from "../support.js";

const WRITER = `import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { buffer } from "node:stream/consumers";
import zlib from "node:zlib";
import { RTSecret } from "secretally";
import { guard } from "secretally/guard";
const digest = (bytes) => createHash("sha1").update(bytes).digest("hex");
const listen = async (server) => (await once(server.listen(0, "127.0.0.1"), "listening"), "http://127.0.0.1:" + server.address().port);
const cut = (bytes, like) => { let at = 0; return [...like.map(({ length }) => bytes.subarray(at, (at += length))), bytes.subarray(at)]; };
/** Writes all at once, and gives what each call said. */
function pour(stream, chunks) {
  const said = chunks.map((chunk, index) => Number(index % 3 ? stream.write(chunk) : stream.write(chunk.toString("latin1"), "latin1")));
  try { stream.write(7); } catch ({ code }) { said.push(code); }
  stream.end();
  return digest(said.join());
}
/** What a client sends, with its framing. */
async function sentBy(send) {
  let wire = "";
  const url = await listen(net.createServer((socket) => socket.setEncoding("latin1").on("data", (text) => {
    if ((wire += text).endsWith("\\r\\n0\\r\\n\\r\\n")) socket.end("HTTP/1.1 204 No Content\\r\\nconnection: close\\r\\n\\r\\n");
  })));
  return [await send(url), digest(wire.replace(new URL(url).host, ""))];
}
const exits = {
  async file(chunks) {
    const path = "out-" + process.pid;
    const stream = fs.createWriteStream(path);
    const said = pour(stream, chunks);
    await once(stream, "close");
    return [said, digest(fs.readFileSync(path))];
  },
  async response(chunks, headers) {
    let said;
    const url = await listen(http.createServer((_, response) => (said = pour(response.writeHead(200, { date: "now", ...headers }), chunks))));
    const socket = net.connect(new URL(url).port, "127.0.0.1");
    socket.write("GET / HTTP/1." + (headers ? 0 : 1) + "\\r\\nhost: h\\r\\nconnection: close\\r\\n\\r\\n");
    return [digest(await buffer(socket)), headers || said];
  },
  gzip: (chunks) => exits.response(cut(zlib.gzipSync(Buffer.concat(chunks)), chunks), { "content-encoding": "gzip" }),
  brotli: (chunks) => exits.response(cut(zlib.brotliCompressSync(Buffer.concat(chunks)), chunks), { "content-encoding": "br" }),
  request: (chunks) => sentBy(async (url) => {
    const request = http.request(url, { method: "POST" });
    return [pour(request, chunks), (await once(request, "response"))[0].statusCode];
  }),
  fetch: (chunks) => sentBy(async (url) => (await fetch(url, { method: "POST", body: ReadableStream.from(chunks.map((chunk) => new Uint8Array(chunk))), duplex: "half" })).status),
  async http2(chunks) {
    const seen = [];
    const url = await listen(http2.createServer(async (request, response) => seen.push(digest(await buffer(request)), pour(response, chunks))));
    const stream = http2.connect(url).request({ ":method": "POST" });
    return [pour(stream, chunks), digest(await buffer(stream)), seen];
  },
};
const results = [];
for (const { secrets, chunks } of CASES) {
  if (!process.env.UNGUARDED) guard(secrets.map((value) => RTSecret.new(value, 1)), { everywhere: true });
  for (const [name, exit] of Object.entries(exits)) results.push([name, await exit(chunks.map((hex) => Buffer.from(hex, "hex")))]);
}
process.stdout.write(JSON.stringify(results), () => process.exit());`;

export function testUnchanged(host: Host, seeds: number[]) {
  test("files, responses and requests without a secret are what they were", async () => {
    const cases = seeds
      .map(caseOf)
      .map(({ secrets, chunks }) => ({ secrets, chunks: chunks.map((chunk) => chunk.toString("hex")) }));
    const writer = program(`const CASES = ${JSON.stringify(cases)};\n${WRITER}`);
    const [guarded, plain] = await runBoth("pipe", [...HOSTS[host], writer]);
    expect([guarded.stderr, plain.stderr]).toEqual(["", ""]);
    expect(JSON.parse(guarded.stdout)).toEqual(JSON.parse(plain.stdout));
    expect(JSON.parse(guarded.stdout)).toHaveLength(7 * seeds.length);
  });
}
