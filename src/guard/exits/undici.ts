// Guards the bodies that undici, and so `fetch`, writes over HTTP/1. It writes a head, and the lines that frame a chunk,
// as Latin-1 text, and the body itself without an encoding.

import type { Socket } from "node:net";
import { formatOrigin, originOfUrl } from "../network/origins.js";
import { onUndici, onUndiciHead, type Sending } from "../network/undici.js";
import { chunkOf } from "../output/channel.js";
import type { Gate } from "../output/gate.js";
import type { Method } from "../output/host.js";
import { mustWrap } from "../output/patch.js";
import type { Body } from "./bodies.js";
import { codingOf } from "./codecs.js";
import { bodyOf } from "./compressed-bodies.js";
import type { Scanner } from "./scanner.js";

const LAST_CHUNK = "\r\n0\r\n\r\n";

/** One request, from its head to the end of its body. */
class Upload {
  isOver = false;
  #body: Body | undefined;
  /** The bytes to come. It is missing if the body goes in chunks. */
  #left: number | undefined;

  constructor(
    readonly sending: Sending,
    readonly scanner: Scanner,
  ) {}

  /** `write` is the socket's own. */
  take(args: unknown[], write: Method): unknown {
    const [data, encoding] = args;
    if (!this.#body) this.#begin(String(data));
    else if (typeof data !== "string" || typeof encoding !== "string") return this.#pass(this.#body, data, write);
    // The size of a chunk is written with the chunk, which may change.
    else if (data !== LAST_CHUNK) return true;
    else {
      this.isOver = true;
      this.#writeChunk(this.#body.pass("", true, false), write);
    }
    return write(...args);
  }

  #begin(head: string): void {
    const { request, socket } = this.sending;
    const length = (this.#left = Number(/\ncontent-length: (\d+)\r\n\r\n$/.exec(head)?.[1]) || undefined);
    this.isOver = !length && !head.endsWith("\ntransfer-encoding: chunked\r\n");
    if (this.isOver) return;
    const target = originOfUrl(request.path.startsWith("/") ? (request.origin ?? "") : request.path);
    this.#body = bodyOf(this.scanner, {
      coding: codingOf(/\ncontent-encoding:([^\r]*)/i.exec(head)?.[1]),
      length,
      target,
      place: () => `the body of a request to ${target ? formatOrigin(target) : "a host"}`,
      cutOff: (error) => void socket.destroy(error),
    });
  }

  #pass(body: Body, data: unknown, write: Method): unknown {
    const chunk = chunkOf(data);
    if (chunk === undefined) return write(data);
    if (this.#left === undefined) return this.#writeChunk(body.pass(chunk, false, false), write);
    this.#left -= Buffer.byteLength(chunk);
    this.isOver = this.#left <= 0;
    return write(body.pass(chunk, this.isOver, false));
  }

  #writeChunk(chunk: string | Uint8Array, write: Method): unknown {
    // An empty chunk would end the body.
    if (!chunk.length) return !this.sending.socket.writableNeedDrain;
    write(`\r\n${Buffer.byteLength(chunk).toString(16)}\r\n`, "latin1");
    return write(chunk);
  }
}

export function guardUndici(scanner: Scanner, gate: Gate): void {
  const exempt = new WeakSet<object>();
  const uploads = new WeakMap<Socket, { current?: Upload }>();
  const watch = (socket: Socket): { current?: Upload } => {
    const state: { current?: Upload } = {};
    uploads.set(socket, state);
    mustWrap(socket, "write", (original) => {
      const write = original.bind(socket);
      return (...args) => {
        const upload = state.current;
        const result = upload ? upload.take(args, write) : write(...args);
        if (upload?.isOver) state.current = undefined;
        return result;
      };
    });
    return state;
  };
  onUndici("request:create", ({ request }) => {
    if (gate.isOpen) exempt.add(request);
  });
  onUndiciHead((sending) => {
    const { request, socket } = sending;
    if (request.body && !exempt.has(request))
      (uploads.get(socket) ?? watch(socket)).current = new Upload(sending, scanner);
  });
}
