// Who is at the other end of a connection of Node's. Nothing that a request says of itself counts.

import type { ClientRequest } from "node:http";
import type { Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { attempt } from "../attempt.js";
import { internalOf } from "../network/internals.js";
import { formatOrigin, originOf, originOfUrl, type Origin } from "../network/origins.js";
import { portOf } from "../network/targets.js";
import { builtIn } from "../output/host.js";
import { certificateOf, isValidFor } from "./certificates.js";
import type { Peer } from "./swap.js";

const peers = new WeakMap<object, Peer>();
/** By the connection to a proxy: where it was asked to lead. */
const tunnels = new WeakMap<object, Origin>();

/** Notes a request for a tunnel, after which the connection is no longer one to the proxy. */
export function noteTunnel(socket: object, head: string): void {
  const authority = /^CONNECT (\S+) HTTP\//.exec(head)?.[1];
  const target = authority && originOfUrl(`https://${authority}`);
  if (!target) return;
  tunnels.set(socket, target);
  const doubt = "plain http through a proxy shows the proxy all, and proves nothing of the host";
  peers.set(socket, { origins: [], label: formatOrigin(originOf(false, target.host, target.port)), doubt });
}

/** Missing unless it is a client's TLS socket. */
function connectOptionsOf(socket: Socket): ConnectionOptions | undefined {
  return "encrypted" in socket ? (internalOf(socket, "connect-options") as ConnectionOptions | undefined) : undefined;
}

/** The event after which the peer can be known, unless it has passed. */
export function awaitedEventOf(socket: Socket): string | undefined {
  if (peers.has(socket) || socket.destroyed) return undefined;
  if (Reflect.get(socket, "secureConnecting") && connectOptionsOf(socket)) return "secureConnect";
  return socket.connecting ? "connect" : undefined;
}

function dialled(socket: Socket, isSecure: boolean): Origin | undefined {
  const host = (Reflect.get(socket, "_host") as string | null) ?? socket.remoteAddress;
  return host && socket.remotePort ? originOf(isSecure, host, socket.remotePort) : undefined;
}

/** A socket that TLS was laid over may lead to a proxy, so its own address says little. */
function soughtBy(socket: Socket, options: ConnectionOptions, request?: ClientRequest): Origin | undefined {
  if (!options.socket) return dialled(socket, true);
  const host = options.host ?? request?.host ?? options.servername;
  const port = options.port ?? (request && portOf(request)) ?? socket.remotePort;
  return tunnels.get(options.socket) ?? (host && port ? originOf(true, host, port) : undefined);
}

/** One certificate may serve many hosts. If it is valid for the name that was dialled, the connection is to that one. */
function certified(socket: Socket, sought: Origin, servername: string | undefined): Origin[] {
  const certificate =
    socket instanceof builtIn("tls").TLSSocket && socket.authorized ? certificateOf(socket) : undefined;
  const named = servername ? [sought, originOf(true, servername, sought.port)] : [sought];
  const valid = certificate ? named.filter(({ host }) => isValidFor(certificate, host)) : [];
  return valid[0] === sought && !builtIn("net").isIP(sought.host) ? [sought] : valid;
}

function findPeer(socket: Socket, request?: ClientRequest): Peer {
  const options = connectOptionsOf(socket);
  const sought = options ? soughtBy(socket, options, request) : dialled(socket, "encrypted" in socket);
  if (!sought) return { origins: [], label: "a connection without an address", doubt: "its host cannot be told" };
  const label = formatOrigin(sought);
  if (!sought.isSecure) return { origins: [sought], label };
  const origins = attempt(() => certified(socket, sought, options?.servername))?.value ?? [];
  return origins.length
    ? { origins, label }
    : { origins, label, doubt: "its certificate was not verified for that host" };
}

/** For a socket that has connected. */
export function peerOf(socket: Socket, request?: ClientRequest): Peer {
  let peer = peers.get(socket);
  if (!peer) peers.set(socket, (peer = findPeer(socket, request)));
  return peer;
}
