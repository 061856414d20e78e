// The host and port that a request of `node:http` was made for. The request itself keeps only the host.

import type { ClientRequest } from "node:http";
import { isObject } from "../objects/read.js";
import { builtIn } from "../output/host.js";
import { mustWrap } from "../output/patch.js";

/** A property, as an entry in a weak map for each request would cost the collector more than all the rest. */
const PORT = Symbol("port");
type Noted = Partial<Record<typeof PORT, unknown>>;

let isWatching = false;

export function watchPorts(): void {
  if (isWatching) return;
  mustWrap(builtIn("http").Agent.prototype, "addRequest", (original) => {
    return function (...args) {
      const [request, options] = args;
      if (isObject(request) && isObject(options)) (request as Noted)[PORT] = (options as { port?: unknown }).port;
      return original.apply(this, args);
    };
  });
  isWatching = true;
}

/** Missing if the request has no agent of Node's class. */
export function portOf(request: ClientRequest): number | undefined {
  return Number((request as Noted)[PORT]) || undefined;
}
