// Node's ways out. Its `console` writes to the streams, and those and `node:fs` share each descriptor's channel.

import type { Writable } from "node:stream";
import { attempt } from "../attempt.js";
import { newChannels, STREAMS } from "./channel.js";
import { guardFsBinding, guardFsFunctions } from "./descriptors.js";
import type { Gate } from "./gate.js";
import { builtIn, wrap } from "./host.js";
import { guardStream } from "./streams.js";
import { guardNodeReport } from "./uncaught.js";

/** The stream, unless getting it would open a pipe. Node has no other way to ask whether it has been made. */
function existing(name: "stdout" | "stderr"): Writable | undefined {
  const net = builtIn("net");
  const { Socket } = net;
  Reflect.set(net, "Socket", undefined);
  const stream = attempt(() => process[name])?.value;
  Reflect.set(net, "Socket", Socket);
  return stream;
}

/** Making the stream of a pipe makes the pipe non-blocking, which would cut short a program's `fs.writeSync`. */
function onceMade(name: "stdout" | "stderr", use: (stream: Writable) => void): void {
  const stream = existing(name);
  if (stream) return use(stream);
  const descriptor = Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor;
  let isMade = false;
  const get = (): Writable => {
    const made = descriptor.get?.call(process) as Writable;
    if (!isMade) use(made);
    isMade = true;
    return made;
  };
  Object.defineProperty(process, name, { ...descriptor, get });
}

export function guardNode(gate: Gate): void {
  const channels = newChannels(gate.redactor);
  guardNodeReport(gate.redactor);
  if (!guardFsBinding(channels, gate)) guardFsFunctions(channels, gate);
  for (const [fd, name] of STREAMS) onceMade(name, (stream) => guardStream(stream, channels[fd], gate));
  wrap(process, "_rawDebug", (original) => {
    return function (...args) {
      const line = builtIn("util").format(...args);
      return original.call(this, "%s", gate.isOpen ? line : gate.redactor.redact(line));
    };
  });
}
