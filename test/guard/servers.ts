// Servers on the loopback address that record what they are sent, with certificates of a throwaway authority.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { buffer } from "node:stream/consumers";
import type { TLSSocket } from "node:tls";
import { afterAll } from "vitest";
import { Project } from "../support/project.js";

export interface Received {
  readonly server: string;
  readonly method: string;
  readonly url: string;
  readonly version: string;
  readonly headers: http.IncomingHttpHeaders;
  /** Missing if the request was cut off. */
  readonly body: Buffer | undefined;
  readonly clientPort: number | undefined;
  readonly isResumed: boolean;
}

function makeCertificates() {
  const folder = new Project({});
  const make = (name: string, ...more: string[]) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
    const args = ["req", "-x509", ...key, "-days", "2", "-subj", `/CN=${name}`, "-out", `${name}.pem`, ...more];
    execFileSync("openssl", args, { cwd: folder.root, stdio: "pipe" });
    return { key: readFileSync(folder.path(`${name}.key`)), cert: readFileSync(folder.path(`${name}.pem`)) };
  };
  const leaf = (names: string) => ["-addext", `subjectAltName=${names}`, "-addext", "basicConstraints=CA:FALSE"];
  const signed = ["-CA", "authority.pem", "-CAkey", "authority.key"];
  const names = "DNS:localhost,IP:127.0.0.1,DNS:api.test,DNS:*.api.test,DNS:neighbour.test";
  make("authority");
  return {
    authority: folder.path("authority.pem"),
    good: make("good", ...leaf(names), ...signed),
    untrusted: make("untrusted", ...leaf(names)),
    misnamed: make("misnamed", ...leaf("DNS:elsewhere.test"), ...signed),
  };
}

/** `?to=` redirects, with `&status=`; `?echo` quotes the key; and the rest gets JSON. */
function recorder(server: string, received: Received[]) {
  return async (request: http.IncomingMessage, response: http.ServerResponse) => {
    const { method = "", url = "", httpVersion: version, headers, socket } = request;
    const [clientPort, isResumed] = [
      socket.remotePort,
      "encrypted" in socket && (socket as TLSSocket).isSessionReused(),
    ];
    const body = await buffer(request).catch(() => undefined);
    received.push({ server, method, url, version, headers, body, clientPort, isResumed });
    const query = new URLSearchParams(url.split("?")[1]);
    const location = query.get("to");
    if (location) return void response.writeHead(Number(query.get("status") ?? 307), { location }).end();
    response.writeHead(200, { "content-type": "application/json" });
    response.end(JSON.stringify(query.has("echo") ? { echo: headers.authorization } : { data: [] }));
  };
}

/** Tunnels to a port of this machine, whatever the name. It answers other requests itself. */
function proxy(received: Received[], ports: number[]) {
  return http.createServer(recorder("proxy", received)).on("connect", ({ url = "" }, client: net.Socket) => {
    const port = Number(url.split(":").at(-1));
    if (!ports.includes(port)) return void client.destroy();
    const upstream = net.connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.on("error", () => upstream.destroy()).pipe(upstream);
    upstream.on("error", () => client.destroy()).pipe(client);
  });
}

/** They run until the end of the test file. */
export async function startServers() {
  const certificates = makeCertificates();
  const received: Received[] = [];
  const ports: number[] = [];
  const sockets = new Set<net.Socket>();
  const handler = (name: string) => recorder(name, received) as () => Promise<void>;
  const secure = (name: string, kind: "good" | "untrusted" | "misnamed") =>
    http2.createSecureServer({ ...certificates[kind], allowHTTP1: true }, handler(name));
  const servers = {
    plain: http.createServer(handler("plain")),
    otherPlain: http.createServer(handler("otherPlain")),
    h2c: http2.createServer(handler("h2c")),
    secure: secure("secure", "good"),
    otherSecure: secure("otherSecure", "good"),
    untrusted: secure("untrusted", "untrusted"),
    misnamed: secure("misnamed", "misnamed"),
    proxy: proxy(received, ports),
  };
  const urls: Record<string, string> = {};
  for (const [name, server] of Object.entries<net.Server>(servers)) {
    server.on("connection", (socket) => sockets.add(socket));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address() as net.AddressInfo;
    ports.push(port);
    urls[name] = "setSecureContext" in server ? `https://localhost:${port}` : `http://127.0.0.1:${port}`;
  }
  afterAll(() => {
    for (const server of Object.values(servers)) server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { authority } = certificates;
  const env = { URLS: JSON.stringify(urls), NODE_EXTRA_CA_CERTS: authority, DENO_CERT: authority };
  return { urls: urls as Record<keyof typeof servers, string>, received, authority, env };
}

export type Servers = Awaited<ReturnType<typeof startServers>>;
