// Guards each way out that this host has.

import { newChannels } from "./channel.js";
import { guardConsole } from "./console.js";
import { guardFsBinding, guardFsFunctions } from "./descriptors.js";
import type { Gate } from "./gate.js";
import { builtIn, hasStreamConsole, hostName, wrap } from "./host.js";
import { guardStream, guardWriteMethod } from "./streams.js";
import { guardBunReport, guardDenoReport, guardNodeReport } from "./uncaught.js";

const STREAMS = [
  [1, "stdout"],
  [2, "stderr"],
] as const;

function guardNode(gate: Gate): void {
  const channels = newChannels(gate.redactor);
  guardNodeReport(gate.redactor);
  if (!guardFsBinding(channels, gate)) guardFsFunctions(channels, gate);
  for (const [fd, name] of STREAMS) guardStream(process[name], channels[fd], gate);
  wrap(process, "_rawDebug", (original) => {
    return function (...args) {
      const line = builtIn("util").format(...args);
      return original.call(this, "%s", gate.isOpen ? line : gate.redactor.redact(line));
    };
  });
}

// In Bun and Deno one way out may lead into another, so each has channels of its own.
function guardBun(gate: Gate): void {
  guardBunReport(gate.redactor);
  guardFsFunctions(newChannels(gate.redactor), gate);
  const [queued, direct] = [newChannels(gate.redactor), newChannels(gate.redactor)];
  for (const [fd, name] of STREAMS) {
    guardStream(process[name], queued[fd], gate);
    guardWriteMethod(process[name], "write", direct[fd], gate);
  }
}

function guardDeno(gate: Gate): void {
  guardDenoReport(gate.redactor);
  guardFsFunctions(newChannels(gate.redactor), gate);
  const queued = newChannels(gate.redactor);
  for (const [fd, name] of STREAMS) guardStream(process[name], queued[fd], gate);
}

export function guardOutput(gate: Gate): void {
  const name = hostName();
  if (name !== "other") ({ node: guardNode, bun: guardBun, deno: guardDeno })[name](gate);
  if (!hasStreamConsole()) guardConsole(gate);
}
