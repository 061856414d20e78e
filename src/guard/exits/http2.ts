// Guards the streams of `node:http2`, on which its API for compatibility is built too.

import type { Http2Stream, IncomingHttpHeaders } from "node:http2";
import { prototypeOf, withIdleSession } from "../network/http2.js";
import { internalOf } from "../network/internals.js";
import { formatOrigin, originOfUrl, type Origin } from "../network/origins.js";
import type { Gate } from "../output/gate.js";
import { builtIn } from "../output/host.js";
import { mustWrap, wrap } from "../output/patch.js";
import type { Message } from "./bodies.js";
import { codingOf } from "./codecs.js";
import { maskHeaders, routeOf } from "./headers.js";
import type { Scanner } from "./scanner.js";
import { exemptHeads, guardWrites } from "./writes.js";

/** The methods of a server's stream that send headers, with the position of those. */
const SENDERS = {
  respond: 0,
  additionalHeaders: 0,
  sendTrailers: 0,
  pushStream: 0,
  respondWithFile: 1,
  respondWithFD: 1,
};

/** By a server's stream. */
const requests = new WeakMap<object, IncomingHttpHeaders>();

function placeOf(stream: object): string {
  const headers = requests.get(stream);
  return routeOf(headers?.[":method"], headers?.[":path"]);
}

function targetOf({ session }: Http2Stream): Origin | undefined {
  if (!session) return undefined;
  const [protocol, authority] = ["protocol", "authority"].map((name) => String(internalOf(session, name)));
  // Node leaves the brackets of an address out.
  return originOfUrl(`${protocol ?? ""}//${authority?.replace(/^(.*:.*)(:\d+)$/, "[$1]$2") ?? ""}`);
}

function describe(stream: Http2Stream): Message | undefined {
  if (stream.writableEnded || stream.destroyed) return undefined;
  const sent = Object.entries((stream as Partial<Http2Stream>).sentHeaders ?? {});
  const headerOf = (name: string): unknown => sent.find(([key]) => key.toLowerCase() === name)?.[1];
  const isResponse = "respond" in stream;
  const target = isResponse ? undefined : targetOf(stream);
  return {
    coding: codingOf(headerOf("content-encoding")),
    length: Number(headerOf("content-length")) || undefined,
    target,
    place: () =>
      isResponse ? placeOf(stream) : `the body of a request to ${target ? formatOrigin(target) : "a host"}`,
    cutOff(error) {
      // Any other code, or an error, would end a server that does not listen for it.
      if (isResponse) stream.close(builtIn("http2").constants.NGHTTP2_CANCEL);
      stream.destroy(isResponse ? undefined : error);
    },
  };
}

function guardHeads(prototype: object, scanner: Scanner, gate: Gate): void {
  for (const [name, index] of Object.entries(SENDERS)) {
    wrap(prototype, name, (original) => {
      return function (...args) {
        if (gate.isOpen) exemptHeads.add(this as object);
        else if (args[index]) args[index] = maskHeaders(scanner, args[index], () => placeOf(this as object));
        return original.apply(this, args);
      };
    });
  }
}

export function guardHttp2(scanner: Scanner, gate: Gate): void {
  const [sessions, streams] = withIdleSession((session, request) =>
    [session, request("/")].map((instance) => prototypeOf(prototypeOf(instance))),
  ) as [object, object];
  guardWrites(streams, describe, scanner, gate);
  // The class of a server's streams shows only with the first request.
  let hasServed = false;
  mustWrap(sessions, "emit", (original) => {
    return function (...args) {
      const stream = args[0] === "stream" ? (args[1] as object) : undefined;
      if (stream && "respond" in stream) {
        requests.set(stream, args[2] as IncomingHttpHeaders);
        if (!hasServed) guardHeads(prototypeOf(stream), scanner, gate);
        hasServed = true;
      }
      return original.apply(this, args);
    };
  });
}
