import { guardBun } from "./bun.js";
import { guardConsole } from "./console.js";
import { guardDeno } from "./deno.js";
import type { Gate } from "./gate.js";
import { hostName, isRealNode } from "./host.js";
import { guardNode, guardNodeAgain } from "./node.js";
import { tryToGuard, warnOfRefusals } from "./patch.js";
import { writesToStream } from "./replaced.js";

const HOSTS = { node: guardNode, bun: guardBun, deno: guardDeno, other: undefined };

/** Guards each way out that this host has. A later call guards what has been put in the place of one meanwhile. */
export function guardOutput(gate: Gate, isFirst: boolean): void {
  if (isFirst) tryToGuard("its output", () => HOSTS[hostName()]?.(gate));
  else if (isRealNode()) guardNodeAgain(gate);
  tryToGuard("console", () => guardConsole(gate, isRealNode() ? writesToStream : () => false));
  warnOfRefusals();
}
