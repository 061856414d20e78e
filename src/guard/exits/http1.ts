// Guards the responses and the requests of `node:http` and `node:https`, below any middleware.

import type { ClientRequest, IncomingMessage, OutgoingMessage, ServerResponse } from "node:http";
import { formatOrigin, originOf, originOfUrl, type Origin } from "../network/origins.js";
import { portOf, watchPorts } from "../network/targets.js";
import type { Gate } from "../output/gate.js";
import { builtIn } from "../output/host.js";
import { mustWrap } from "../output/patch.js";
import type { Message } from "./bodies.js";
import { checkCodecs, codingOf } from "./codecs.js";
import { maskHeaders, routeOf } from "./headers.js";
import type { Scanner } from "./scanner.js";
import { exemptHeads, guardWrites } from "./writes.js";

/** The parts of a message that Node has put together, and writes later. */
type Composed = OutgoingMessage & Record<"_header" | "_trailer", string | null>;

const HEADERS = {
  "content-encoding": /\ncontent-encoding:([^\r]*)/i,
  "content-length": /\ncontent-length:([^\r]*)/i,
  host: /\nhost: *([^\r]*)/i,
};

/** `getHeader` does not know those that were given to `writeHead`. */
function headerOf(message: OutgoingMessage, name: keyof typeof HEADERS): unknown {
  const head = (message as Composed)._header;
  return head ? HEADERS[name].exec(head)?.[1] : message.getHeader(name);
}

function placeOf(response: OutgoingMessage): string {
  const {
    method,
    url,
    originalUrl = url,
    baseUrl = "",
    route,
  } = ((response as Partial<ServerResponse>).req ?? {}) as Partial<
    IncomingMessage & { originalUrl: string; baseUrl: string; route: { path?: unknown } }
  >;
  // With express's pattern, all requests of one route are one place.
  return routeOf(method, typeof route?.path === "string" ? baseUrl + route.path : originalUrl);
}

function targetOf(request: ClientRequest): Origin {
  const proxied = request.path.startsWith("/") ? undefined : originOfUrl(request.path);
  const port = portOf(request) ?? /:(\d+)$/.exec(String(headerOf(request, "host")))?.[1];
  return proxied ?? originOf(request.protocol === "https:", request.host, port);
}

class Outgoing implements Message {
  readonly coding;
  readonly length;

  constructor(
    readonly message: OutgoingMessage,
    readonly target: Origin | undefined,
  ) {
    this.coding = codingOf(headerOf(message, "content-encoding"));
    this.length = (this.coding && Number(headerOf(message, "content-length"))) || undefined;
  }

  place(): string {
    return this.target ? `the body of a request to ${formatOrigin(this.target)}` : placeOf(this.message);
  }

  cutOff(error: Error): void {
    // A server would report an error as its client's.
    this.message.destroy(this.target && error);
  }
}

function guardHeads(prototype: object, scanner: Scanner, gate: Gate): void {
  for (const [name, part] of [
    ["_storeHeader", "_header"],
    ["addTrailers", "_trailer"],
  ] as const) {
    mustWrap(prototype, name, (original) => {
      return function (...args) {
        const response = this as Composed;
        const result = original.apply(this, args);
        if (gate.isOpen) exemptHeads.add(response);
        else response[part] = maskHeaders(scanner, response[part], () => placeOf(response));
        return result;
      };
    });
  }
  mustWrap(prototype, "writeEarlyHints", (original) => {
    return function (...args) {
      if (!gate.isOpen) args[0] = maskHeaders(scanner, args[0], () => placeOf(this as ServerResponse));
      return original.apply(this, args);
    };
  });
}

export function guardHttp1(scanner: Scanner, gate: Gate): void {
  const { ClientRequest, OutgoingMessage, ServerResponse } = builtIn("http");
  checkCodecs();
  watchPorts();
  const describe = (message: OutgoingMessage): Message | undefined => {
    if (message.writableEnded || message.destroyed) return undefined;
    return new Outgoing(message, message instanceof ClientRequest ? targetOf(message) : undefined);
  };
  guardWrites(OutgoingMessage.prototype, describe, scanner, gate);
  guardHeads(ServerResponse.prototype, scanner, gate);
}
