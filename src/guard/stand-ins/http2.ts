// Swaps as a request's headers go to the native session. That is after the connection is made, and past `sentHeaders`.

import type { Socket } from "node:net";
import { prototypeOf, withIdleSession } from "../network/http2.js";
import { internalOf } from "../network/internals.js";
import { mustWrap } from "../output/patch.js";
import { peerOf } from "./peers.js";
import { mayHaveStandIn, type StandIns } from "./stand-ins.js";
import { swap } from "./swap.js";

/** Each header as a name, a value and a byte of flags, with a zero after the first two; and their number. */
type HeaderList = [text: string, count: number];

const HEADER = /([^\0]+)\0([^\0]*)\0([^])/g;
/** nghttp2's code for a request that it refuses. Node answers by destroying that stream alone, at once. */
const INVALID_ARGUMENT = -501;

function socketOf(handle: object): Socket {
  return internalOf(internalOf(handle, "owner_symbol") as object, "socket") as Socket;
}

function swapped(standIns: StandIns, handle: object, list: HeaderList): HeaderList {
  const headers = Array.from(list[0].matchAll(HEADER), ([, name = "", value = "", flags = ""]) => ({
    name,
    value,
    flags,
  }));
  const target = headers.find(({ name }) => name === ":path")?.value ?? "";
  const values = headers.map(({ name, value }) => (name.startsWith(":") ? "" : value));
  const sent = swap(standIns, { target, values }, () => peerOf(socketOf(handle)));
  if (!sent) return list;
  const text = headers.map(({ name, value, flags }, index) => {
    const written = name === ":path" ? sent.target : name.startsWith(":") ? value : (sent.values[index] as string);
    return `${name}\0${written}\0${flags}`;
  });
  return [text.join(""), list[1]];
}

/** `change` gives the headers to send. What it throws becomes the error of the request's stream. */
function interceptRequests(
  handles: object,
  streams: object,
  change: (handle: object, list: HeaderList) => HeaderList,
): void {
  let failure: unknown;
  mustWrap(handles, "request", (original) => {
    return function (...args) {
      try {
        args[0] = change(this as object, args[0] as HeaderList);
      } catch (error) {
        failure = error;
        return INVALID_ARGUMENT;
      }
      return original.apply(this, args);
    };
  });
  mustWrap(streams, "destroy", (original) => {
    return function (...args) {
      if (failure) [args[0], failure] = [failure, undefined];
      return original.apply(this, args);
    };
  });
}

export function swapInHttp2(standIns: StandIns): void {
  withIdleSession((session, request) => {
    const handle = internalOf(session, "kHandle") as object;
    const refusal = new Error("A trial of the hook.");
    interceptRequests(prototypeOf(handle), prototypeOf(request("/")), (sender, list) => {
      if (sender === handle && list[0].includes(":path\0/trial\0") && "remotePort" in socketOf(sender)) throw refusal;
      return mayHaveStandIn(list[0]) ? swapped(standIns, sender, list) : list;
    });
    if (request("/trial").errored !== refusal) throw new TypeError("Requests of node:http2 pass the hook by.");
  });
}
