// Wipes the bytes as soon as a call has returned, as a scope's end does, and looks at what arrives.
import { spawn } from "node:child_process";
import crypto from "node:crypto";
import dgram from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { Agent } from "node:https";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { finished, pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";
import axios from "axios";
import { Redis } from "ioredis";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { catalogueOf } from "../../src/analysis/models/catalogue.js";
import { mark } from "./support/mark.js";
import { host } from "./support/servers.js";

/** Gives the bytes to a call, synchronously, and promises the bytes that the call ended up with. */
type Use = (bytes: Buffer) => Promise<Uint8Array>;

function newFile(): string {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "secretally-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return path.join(folder, "key");
}

function inFile(write: (file: string, bytes: Buffer) => Promise<unknown>): Use {
  const file = newFile();
  return (bytes) => write(file, bytes).then(() => fs.readFileSync(file));
}

/** A server's port, and the first chunk with the mark or with as many zeros that reaches it. */
async function listening(): Promise<[port: number, received: Promise<Buffer>]> {
  const server = net.createServer().listen(0, host);
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const received = new Promise<Buffer>((resolve) =>
    server.on("connection", (socket) =>
      socket.on("data", (chunk: Buffer) => {
        const found = [Buffer.from(mark), Buffer.alloc(mark.length)].find((one) => chunk.includes(one));
        if (found) socket.end("HTTP/1.1 204 No Content\r\nconnection: close\r\n\r\n", () => resolve(found));
      }),
    ),
  );
  return [(server.address() as net.AddressInfo).port, received];
}

async function onWire(send: (port: number, bytes: Buffer) => unknown): Promise<Use> {
  const [port, received] = await listening();
  return (bytes) => Promise.all([received, send(port, bytes)]).then(([found]) => found);
}

const urlOf = (port: number) => `http://${host}:${port}`;

/** A client's options are what each of its connections is made from. */
const keptIn =
  (read: (bytes: Buffer) => unknown): (() => Use) =>
  () =>
  (bytes) =>
    Promise.resolve(read(bytes) as Buffer);

const LATE: [home: string, name: string, prepare: () => Use | Promise<Use>][] = [
  ["(standard)", "fs.writeFile", () => inFile(promisify(fs.writeFile))],
  ["(standard)", "fs.appendFile", () => inFile(promisify(fs.appendFile))],
  ["(standard)", "fs/promises.writeFile", () => inFile(fs.promises.writeFile)],
  ["(standard)", "Writable.end", () => inFile((file, bytes) => finished(fs.createWriteStream(file).end(bytes)))],
  ["(standard)", "Duplex.end", () => (bytes) => buffer(new PassThrough().end(bytes))],
  ["(standard)", "Readable.from", () => (bytes) => buffer(Readable.from([bytes]))],
  [
    "(standard)",
    "stream/promises.pipeline",
    () => inFile((file, bytes) => pipeline([bytes], fs.createWriteStream(file))),
  ],
  ["(standard)", "Socket.write", () => onWire((port, bytes) => net.connect(port, host).resume().write(bytes))],
  [
    "(standard)",
    "Writable.end",
    () => onWire((port, bytes) => http.request(urlOf(port), { method: "PUT" }).end(bytes)),
  ],
  ["(standard)", "Socket.send", datagram],
  ["(standard)", "WritableStreamDefaultWriter.write", () => inFile(writeAsWebStream)],
  ["(standard)", "new Agent", keptIn((key) => new Agent({ key }).options.key)],
  ["axios", "Axios.post", () => onWire((port, bytes) => axios.post(urlOf(port), bytes, { proxy: false }))],
  [
    "axios",
    "Axios.request",
    () => onWire((port, data) => axios.request({ url: urlOf(port), method: "PUT", data, proxy: false })),
  ],
  ["pg", "new Pool", keptIn((key) => new pg.Pool({ ssl: { key } }).options.ssl["key"])],
  ["pg", "new Client", keptIn((key) => new pg.Client({ ssl: { key } }).ssl["key"])],
  ["ioredis", "new Redis", keptIn((key) => new Redis({ lazyConnect: true, tls: { key } }).options.tls?.key)],
  ["ioredis", "RedisCommander.*", () => onWire(setInRedis)],
];

async function datagram(): Promise<Use> {
  const socket = dgram.createSocket("udp4").bind(0, host);
  await once(socket, "listening");
  onTestFinished(() => void socket.close());
  return (bytes) => {
    socket.send(bytes, socket.address().port, host);
    return once(socket, "message").then(([message]) => message);
  };
}

function writeAsWebStream(file: string, bytes: Buffer): Promise<void> {
  const writer = Writable.toWeb(fs.createWriteStream(file)).getWriter();
  return writer.write(bytes).then(() => writer.close());
}

function setInRedis(port: number, bytes: Buffer): Promise<unknown> {
  const settings = {
    protocol: 2,
    enableReadyCheck: false,
    disableClientInfo: true,
    retryStrategy: () => null,
  } as const;
  const redis = new Redis({ host, port, ...settings });
  // The server's answer is not Redis's.
  redis.on("error", () => redis.disconnect());
  return Promise.allSettled([redis.set("key", bytes)]);
}

async function afterWipe(use: Use, bytes = Buffer.from(mark)): Promise<Buffer> {
  const outcome = use(bytes);
  bytes.fill(0);
  return Buffer.from(await outcome);
}

test.each(LATE)("%s: %s finds zeros, and its model says so", async (home, name, prepare) => {
  expect(await afterWipe(await prepare())).toEqual(Buffer.alloc(mark.length));
  const { reads = [], keeps = [] } = catalogueOf(home).borrows.get(name) ?? {};
  expect([...reads, ...keeps]).not.toEqual([]);
});

// These start at once, and so are late only with more bytes than one step takes.
test.each<[string, Use]>([
  ["zlib.gzip", (bytes) => promisify(zlib.gzip)(bytes).then(zlib.gunzipSync)],
  ["a child's stdin", (bytes) => buffer((({ stdin, stdout }) => (stdin.end(bytes), stdout))(spawn("cat")))],
])("%s finds zeros", async (_name, use) => {
  expect((await afterWipe(use, crypto.randomBytes(2 ** 22))).subarray(-16)).toEqual(Buffer.alloc(16));
});

test.each<[string, (bytes: Buffer) => Promise<Uint8Array | ArrayBuffer>]>([
  ["Hash.end", (bytes) => buffer(crypto.createHash("sha256").end(bytes))],
  ["Hmac.end", (bytes) => buffer(crypto.createHmac("sha256", "key").end(bytes))],
  ["pbkdf2", (bytes) => promisify(crypto.pbkdf2)(bytes, "salt", 1, 16, "sha256")],
  ["scrypt", (bytes) => promisify<Buffer, string, number, Buffer>(crypto.scrypt)(bytes, "salt", 16)],
  ["subtle.digest", (bytes) => crypto.subtle.digest("SHA-256", bytes)],
  ["new Blob", (bytes) => new Blob([bytes]).arrayBuffer()],
])("%s is done with the bytes as it returns", async (_name, use) => {
  expect(await afterWipe(use as Use)).toEqual(Buffer.from((await use(Buffer.from(mark))) as Uint8Array));
});

test("fetch is done with the bytes as it returns", async () => {
  const use = await onWire((port, body) => fetch(urlOf(port), { method: "PUT", body }));
  expect(String(await afterWipe(use))).toBe(mark);
});
