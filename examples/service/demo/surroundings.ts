// What the service talks to, on the loopback address and on free ports.

import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";

export interface Running {
  readonly port: string;
  stop(): Promise<void>;
}

/** PostgreSQL, compiled to WebAssembly. It accepts any password. */
export async function startDatabase(): Promise<Running> {
  const db = await PGlite.create();
  await db.exec(
    "create table products (name text primary key, cents integer); insert into products values ('tea', 450)",
  );
  const server = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0 });
  await server.start();
  return {
    port: new URL(`tcp://${server.getServerConn()}`).port,
    async stop() {
      await server.stop();
      await db.close();
    },
  };
}

async function serve(listener: RequestListener): Promise<Running> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: String((server.address() as AddressInfo).port),
    stop: async () => void (await once(server.close(), "close")),
  };
}

/** It knows one currency. Like many real APIs, it quotes the key when it refuses. */
export function startUpstream(key: string): Promise<Running> {
  return serve(({ url, headers: { authorization } }, response) => {
    const isAllowed = authorization === `Bearer ${key}` && url === "/rates/EUR";
    response.writeHead(isAllowed ? 200 : 403, { "content-type": "application/json", connection: "close" });
    response.end(JSON.stringify(isAllowed ? { rate: 0.9 } : `${authorization} may not read ${url}`));
  });
}

/** Somebody else's server, which says what it was sent. */
export function startStranger(key: string): Promise<Running> {
  return serve(({ headers: { authorization = "" } }, response) => {
    console.log(
      `The second host got "${authorization}", which ${authorization.includes(key) ? "is" : "is not"} the key.`,
    );
    response.writeHead(200, { "content-type": "application/json", connection: "close" }).end("[]");
  });
}
