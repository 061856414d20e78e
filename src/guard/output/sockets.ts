// Guards a program's own streams on descriptors 1 and 2, such as `new tty.WriteStream(1)`, which write past `node:fs`.

import type { Writable } from "node:stream";
import { attempt } from "../attempt.js";
import type { Aliases } from "./aliases.js";
import type { Channels } from "./channel.js";
import type { Gate } from "./gate.js";
import { builtIn, type Method } from "./host.js";
import { wrap } from "./patch.js";
import { guardStream, isGuarded } from "./streams.js";

/** The descriptor of a pipe or a terminal. A network's socket is not looked at. */
function descriptorOf(socket: object): number | undefined {
  const handle = Reflect.get(socket, "_handle") as { fd?: number } | null | undefined;
  return handle && ["Pipe", "TTY"].includes(handle.constructor.name) ? handle.fd : undefined;
}

export function guardSockets(aliases: Aliases, channels: Channels, gate: Gate): void {
  const seen = new WeakSet<object>();
  /** Says whether it has only now been guarded. */
  const meet = (socket: Writable): boolean => {
    if (seen.has(socket)) return false;
    seen.add(socket);
    const descriptor = isGuarded(socket) ? undefined : attempt(() => descriptorOf(socket))?.value;
    const fd = descriptor === undefined ? undefined : aliases.find(descriptor);
    if (fd) guardStream(socket, channels[fd], gate);
    return fd !== undefined;
  };
  for (const name of ["_write", "_writev"]) {
    wrap(builtIn("net").Socket.prototype, name, (original) => {
      return function (...args) {
        const write = meet(this as Writable) ? (Reflect.get(this as Writable, name) as Method) : original;
        return write.apply(this, args);
      };
    });
  }
}
