// Node's ways out. Its `console` writes to the streams, and those and `node:fs` share each descriptor's channel.

import type { Writable } from "node:stream";
import { attempt } from "../attempt.js";
import { Aliases } from "./aliases.js";
import { newChannels, STREAMS, type Channels } from "./channel.js";
import { guardFsBinding, guardFsFunctions } from "./descriptors.js";
import type { Gate } from "./gate.js";
import { builtIn, isRealNode } from "./host.js";
import { tryToGuard, wrap } from "./patch.js";
import { guardReplacedConsole, guardReplacedWrite } from "./replaced.js";
import { guardSockets } from "./sockets.js";
import { guardStream } from "./streams.js";
import { guardNodeReport } from "./uncaught.js";

/** The stream, unless getting it would open a pipe. Node has no other way to ask whether it has been made. */
function existing(name: "stdout" | "stderr"): Writable | undefined {
  const net = isRealNode() ? attempt(() => builtIn("net"))?.value : undefined;
  if (!net) return process[name];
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
  // Another host may have no such stream.
  if (!isRealNode()) return;
  let isMade = false;
  const get = (): Writable => {
    const made = descriptor.get?.call(process) as Writable;
    if (!isMade) use(made);
    isMade = true;
    return made;
  };
  Object.defineProperty(process, name, { ...descriptor, get });
}

/** The streams that have been made. */
const streams = new Set<Writable>();

function guardDescriptors(channels: Channels, gate: Gate): void {
  // Cloudflare Workers had a `process` before they had `node:fs`.
  if (!(builtIn("fs") as object | undefined)) return;
  const aliases = new Aliases();
  if (!guardFsBinding(aliases, channels, gate)) guardFsFunctions(aliases, channels, gate);
  if (isRealNode()) guardSockets(aliases, channels, gate);
}

/** Guards what has been put in the place of Node's own since the last call. */
export function guardNodeAgain(gate: Gate): void {
  for (const stream of streams) guardReplacedWrite(stream, gate);
}

export function guardNode(gate: Gate): void {
  const channels = newChannels(gate.redactor);
  if (isRealNode()) {
    tryToGuard("the report of an uncaught error", () => guardNodeReport(gate.redactor));
    guardReplacedConsole(gate);
  }
  tryToGuard("node:fs", () => guardDescriptors(channels, gate));
  for (const [fd, name] of STREAMS) {
    const guardMade = (stream: Writable): void => {
      streams.add(stream);
      guardReplacedWrite(stream, gate);
      tryToGuard(`process.${name}`, () => guardStream(stream, channels[fd], gate));
    };
    tryToGuard(`process.${name}`, () => onceMade(name, guardMade));
  }
  wrap(process, "_rawDebug", (original) => {
    return function (...args) {
      const line = builtIn("util").format(...args);
      return original.call(this, "%s", gate.isOpen ? line : gate.redactor.redact(line));
    };
  });
}
