// Servers for the real clients to talk to. Each listens on the loopback address, on a port that the system picks.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { BSON } from "mongodb";
import { onTestFinished } from "vitest";

export const host = "127.0.0.1";

async function listen(server: net.Server): Promise<number> {
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    // A client that has been refused may reset its connection.
    socket.on("error", () => socket.destroy());
  });
  await once(server.listen(0, host), "listening");
  onTestFinished(() => {
    // A client's goodbye may still be on its way, and would be answered with a reset.
    for (const socket of sockets) socket.end().setTimeout(500, () => socket.destroy());
    server.close();
  });
  return (server.address() as net.AddressInfo).port;
}

/** Answers 400 to a URL with `/fail` and 200 elsewhere, and never repeats the request. */
export async function httpServer(): Promise<string> {
  const server = http.createServer((request, response) => {
    request.resume().on("end", () => {
      response.writeHead(request.url?.includes("/fail") ? 400 : 200, { "content-type": "application/json" });
      response.end('{"message":"answered"}');
    });
  });
  return `http://${host}:${await listen(server)}`;
}

/** Serves a protocol. `answer` gives the reply to the first message and its length, or nothing if it is incomplete. */
function serve(answer: (data: Buffer, index: number) => [Buffer | string, number] | undefined, greeting?: Buffer) {
  return listen(
    net.createServer((socket) => {
      let pending = Buffer.alloc(0);
      let index = 0;
      if (greeting) socket.write(greeting);
      socket.on("data", (chunk: Buffer) => {
        pending = Buffer.concat([pending, chunk]);
        for (let next; pending.length > 4 && (next = answer(pending, index)); index++) {
          socket.write(next[0]);
          pending = pending.subarray(next[1]);
        }
      });
    }),
  );
}

/** Refuses every command that has the word `fail` among its arguments. */
export function redisServer(): Promise<number> {
  return serve((data) => {
    const lines = data.toString("latin1").split("\r\n");
    const count = 1 + 2 * Number(lines[0].slice(1));
    if (lines.length <= count) return undefined;
    const words = lines.slice(0, count);
    const replies = { hello: "%1\r\n+proto\r\n:3\r\n", info: "$9\r\nloading:0\r\n" };
    const refusal = /^(?:auth|hello)$/i.test(words[2]) ? "-WRONGPASS refused\r\n" : "-ERR refused\r\n";
    const reply = words.includes("fail") ? refusal : (replies[words[2].toLowerCase()] ?? "+OK\r\n");
    return [reply, words.join("\r\n").length + 2];
  });
}

/** Lets anyone in, and refuses every query that has the word `fail`. */
export function postgresServer(): Promise<number> {
  const message = (type: string, body = "") => {
    const bytes = Buffer.from(`${type}\0\0\0\0${body}`, "latin1");
    bytes.writeInt32BE(body.length + 4, 1);
    return bytes.toString("latin1");
  };
  const ready = message("Z", "I");
  let failing = false;
  return serve((data, index) => {
    const length = index === 0 ? data.readInt32BE(0) : data.readInt32BE(1) + 1;
    if (data.length < length) return undefined;
    if (index === 0) return [message("R", "\0\0\0\0") + ready, length];
    const type = String.fromCharCode(data[0]);
    if ("QP".includes(type)) failing = data.subarray(0, length).includes("fail");
    const outcome = failing ? message("E", "SERROR\0C42601\0Mrefused\0\0") : message("C", "SELECT 0\0");
    return ["QS".includes(type) ? outcome + ready : "", length];
  });
}

/** Lets anyone in, and refuses every query that has the word `fail`. */
export function mysqlServer(): Promise<number> {
  const packet = (sequence: number, body: string) =>
    Buffer.concat([Buffer.of(body.length, 0, 0, sequence), Buffer.from(body, "latin1")]);
  const greeting = `\x0a8.0.0\0\x01\0\0\0saltsalt\0\xff\xf7\x21\x02\0\x08\0\x15${"\0".repeat(10)}saltsaltsalt\0mysql_native_password\0`;
  return serve(
    (data) => {
      const length = data.readUIntLE(0, 3) + 4;
      if (data.length < length) return undefined;
      const failing = data.subarray(0, length).includes("fail");
      return [packet(data[3] + 1, failing ? "\xff\x28\x04#42000refused" : "\0\0\0\x02\0\0\0"), length];
    },
    packet(0, greeting),
  );
}

/** Agrees to every command, but for those that have the word `fail`. */
export function mongoServer(): Promise<number> {
  const [OP_REPLY, OP_QUERY, OP_MSG] = [1, 2004, 2013];
  return serve((data) => {
    const length = data.readInt32LE(0);
    if (data.length < length) return undefined;
    const legacy = data.readInt32LE(12) === OP_QUERY;
    const body = BSON.serialize(
      data.subarray(0, length).includes("fail")
        ? { ok: 0, errmsg: "refused", code: 2 }
        : { ok: 1, n: 1, done: true, ismaster: true, minWireVersion: 0, maxWireVersion: 25 },
    );
    const header = Buffer.alloc(legacy ? 36 : 21);
    header.writeInt32LE(header.length + body.length, 0);
    header.writeInt32LE(data.readInt32LE(4), 8);
    header.writeInt32LE(legacy ? OP_REPLY : OP_MSG, 12);
    if (legacy) header.writeInt32LE(1, 32);
    return [Buffer.concat([header, body]), length];
  });
}
