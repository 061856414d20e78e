// Node's ways out. Its `console` writes to the streams, and those and `node:fs` share each descriptor's channel.

import { newChannels, STREAMS } from "./channel.js";
import { guardFsBinding, guardFsFunctions } from "./descriptors.js";
import type { Gate } from "./gate.js";
import { builtIn, wrap } from "./host.js";
import { guardStream } from "./streams.js";
import { guardNodeReport } from "./uncaught.js";

export function guardNode(gate: Gate): void {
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
