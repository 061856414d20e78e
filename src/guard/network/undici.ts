// Every copy of undici, and so Node's `fetch`, says when it is about to write the head of a request.

import type { Socket } from "node:net";
import { builtIn } from "../output/host.js";

export interface Sending {
  readonly request: { readonly origin?: string | URL; readonly path: string; readonly body: unknown };
  /** The head, without the lines that frame the body. */
  readonly headers: string;
  readonly socket: Socket;
}

/** Node keeps a channel only for as long as something refers to it. */
const channels: object[] = [];

export function onUndici(event: string, listener: (message: Sending) => void): void {
  const diagnostics = builtIn("diagnostics_channel");
  channels.push(diagnostics.channel(`undici:${event}`));
  diagnostics.subscribe(`undici:${event}`, listener as (message: unknown) => void);
}

/** Over HTTP/2 undici tells of a head too, which it then gives to `node:http2`. */
export function onUndiciHead(listener: (message: Sending) => void): void {
  onUndici("client:sendHeaders", (message) => {
    const { headers } = message;
    if (headers.endsWith(" HTTP/1.1", headers.indexOf("\r\n"))) listener(message);
  });
}
