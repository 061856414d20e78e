// `node:http2` exports none of its classes. A session over a stream that leads nowhere shows them.

import type { ClientHttp2Session, ClientHttp2Stream } from "node:http2";
import { builtIn } from "../output/host.js";

function ignore(): void {
  // The session is destroyed at once, which its requests report.
}

/** `use` gets a connected session, and a function that makes a request on it. No socket is opened. */
export function withIdleSession<R>(
  use: (session: ClientHttp2Session, request: (path: string) => ClientHttp2Stream) => R,
): R {
  const nowhere = new (builtIn("stream").Duplex)({ read: ignore, write: (_chunk, _encoding, done) => done() });
  const session = builtIn("http2").connect("http://secretally.invalid", { createConnection: () => nowhere });
  session.on("error", ignore);
  try {
    return use(session, (path) => session.request({ ":path": path }).on("error", ignore));
  } finally {
    session.destroy();
  }
}

export function prototypeOf(instance: unknown): object {
  return Object.getPrototypeOf(instance) as object;
}
