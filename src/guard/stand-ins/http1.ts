// Swaps as a head leaves a socket's queue, so no request, queue or tracer ever has the value. Only a chunk that a
// client has announced as a head is looked at, and only as far as the head goes.

import type { ClientRequest } from "node:http";
import type { Socket } from "node:net";
import { watchPorts } from "../network/targets.js";
import { onUndiciHead } from "../network/undici.js";
import { isObject } from "../objects/read.js";
import { builtIn, type Method } from "../output/host.js";
import { mustWrap } from "../output/patch.js";
import { awaitedEventOf, noteTunnel, peerOf } from "./peers.js";
import { mayHaveStandIn, type StandIns } from "./stand-ins.js";
import { headerValueOf, isHostOf, swap } from "./swap.js";

interface Queued {
  readonly chunk: unknown;
  readonly encoding?: unknown;
}

/** A head of undici's, or a request of `node:http`, whose head may not have been made yet. */
type Announced = string | ClientRequest;

interface Found {
  /** Of its chunk, among those that are written together. */
  readonly index: number;
  readonly head: string;
  readonly request: ClientRequest | undefined;
}

/** By socket, in the order in which they are written. */
const announced = new WeakMap<object, Announced[]>();

function waitingAt(socket: object): Announced[] {
  let waiting = announced.get(socket);
  if (!waiting) announced.set(socket, (waiting = []));
  return waiting;
}

function headOf(next: Announced): string | null {
  return typeof next === "string" ? next : (next as ClientRequest & { _header: string | null })._header;
}

/** The heads among these chunks that may have a stand-in. */
function takeHeads(waiting: Announced[], queue: readonly Queued[]): Found[] {
  const found: Found[] = [];
  for (let index = 0; index < queue.length && waiting.length; index++) {
    const { chunk } = queue[index] as Queued;
    const next = waiting[0] as Announced;
    const head = headOf(next);
    if (!head || typeof chunk !== "string" || chunk.slice(0, head.length) !== head) continue;
    waiting.shift();
    if (mayHaveStandIn(head)) found.push({ index, head, request: typeof next === "string" ? undefined : next });
  }
  return found;
}

/** Nearly every head has one stand-in, in the value of a header, and need not be taken apart. */
function swappedSimply(standIns: StandIns, socket: Socket, { head, request }: Found): string | undefined {
  const sole = standIns.soleIn(head);
  if (!sole) return undefined;
  const { standIn, at } = sole;
  const [start, line] = [at - standIn.prefix.length, head.lastIndexOf("\n", at)];
  const isInValue = line > 0 && head.indexOf(":", line) < start && head.startsWith(standIn.prefix, start);
  if (!isInValue || !isHostOf(standIn, peerOf(socket, request))) return undefined;
  return head.slice(0, start) + headerValueOf(standIn) + head.slice(at + standIn.token.length);
}

function swapped(standIns: StandIns, socket: Socket, { head, request }: Found): string {
  const [first = "", ...lines] = head.split("\r\n");
  const [from, to] = [first.indexOf(" ") + 1, first.lastIndexOf(" ")];
  // A proxy is given the whole URL, whose host is no place for a value.
  const start =
    first[from] === "/" ? from : from + (/^[a-z]+:\/\/[^/?]*/i.exec(first.slice(from))?.[0].length ?? to - from);
  const values = lines.map((line) => line.slice(line.indexOf(":") + 1));
  const sent = swap(standIns, { target: first.slice(start, to), values }, () => peerOf(socket, request));
  if (!sent) return head;
  let text = first.slice(0, start) + sent.target + first.slice(to);
  lines.forEach(
    (line, index) => (text += `\r\n${line.slice(0, line.indexOf(":") + 1)}${sent.values[index] as string}`),
  );
  return text;
}

function noteTunnels(socket: object, first: unknown): void {
  if (typeof first === "string" && first.startsWith("CONNECT ")) noteTunnel(socket, first);
}

/** Has `write` write the queue with the values in it, once the peer is known, or has `fail` fail it. */
function send(standIns: StandIns, socket: Socket, queue: Queued[], heads: Found[], write: Method, fail: Method): void {
  const event = awaitedEventOf(socket);
  if (event) {
    const resume = (): void => {
      socket.off(event, resume).off("close", resume);
      // A later listener may yet refuse the peer, as one that pins a certificate does.
      process.nextTick(send, standIns, socket, queue, heads, write, fail);
    };
    return void socket.on(event, resume).on("close", resume);
  }
  const sent = queue.slice();
  try {
    for (const found of socket.destroyed ? [] : heads) {
      const queued = queue[found.index] as Queued;
      const head = swappedSimply(standIns, socket, found) ?? swapped(standIns, socket, found);
      const chunk = head + (queued.chunk as string).slice(found.head.length);
      sent[found.index] = { chunk, encoding: queued.encoding };
    }
  } catch (error) {
    return void fail(error);
  }
  noteTunnels(socket, queue[0]?.chunk);
  write(sent);
}

function watchSockets(standIns: StandIns): void {
  const { prototype } = builtIn("net").Socket;
  /** Says whether it has taken over the write. */
  const takes = (socket: object, queue: Queued[], write: Method, fail: unknown): boolean => {
    const heads = takeHeads(announced.get(socket) ?? [], queue);
    if (heads.length) send(standIns, socket as Socket, queue, heads, write, fail as Method);
    return heads.length > 0;
  };
  mustWrap(prototype, "_write", (original) => {
    return function (chunk, encoding, done) {
      if (announced.get(this as object)?.length) {
        const write: Method = (sent) => original.call(this, (sent as Queued[])[0]?.chunk, encoding, done);
        if (takes(this as object, [{ chunk }], write, done)) return undefined;
      }
      noteTunnels(this as object, chunk);
      return original.call(this, chunk, encoding, done);
    };
  });
  mustWrap(prototype, "_writev", (original) => {
    return function (queue, done) {
      if (announced.get(this as object)?.length) {
        if (takes(this as object, queue as Queued[], (sent) => original.call(this, sent, done), done)) return undefined;
      }
      noteTunnels(this as object, (queue as Queued[])[0]?.chunk);
      return original.call(this, queue, done);
    };
  });
}

/** Throws unless a request keeps its head where it is looked for, and sends it as the start of one string. */
function checkHeads(): void {
  const message = new (builtIn("http").OutgoingMessage)();
  const head = "GET / HTTP/1.1\r\n";
  (Reflect.get(message, "_storeHeader") as Method).call(message, head, {});
  message.flushHeaders();
  const [{ data }] = Reflect.get(message, "outputData") as [{ data: string }];
  if (!data.startsWith(head) || data !== Reflect.get(message, "_header"))
    throw new TypeError("A head is not where it was.");
}

export function swapInHttp1(standIns: StandIns): void {
  checkHeads();
  watchPorts();
  watchSockets(standIns);
  mustWrap(builtIn("http").ClientRequest.prototype, "onSocket", (original) => {
    return function (...args) {
      // It has the socket to itself. A request before it may have been dropped unsent.
      const waiting = isObject(args[0]) ? waitingAt(args[0]) : [];
      waiting.length = 0;
      waiting.push(this as ClientRequest);
      return original.apply(this, args);
    };
  });
  onUndiciHead(({ socket, headers }) => {
    if (mayHaveStandIn(headers)) waitingAt(socket).push(headers);
  });
}
