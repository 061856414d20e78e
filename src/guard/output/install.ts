import { guardBun } from "./bun.js";
import { guardConsole } from "./console.js";
import { guardDeno } from "./deno.js";
import type { Gate } from "./gate.js";
import { hasStreamConsole, hostName } from "./host.js";
import { guardNode } from "./node.js";

const HOSTS = { node: guardNode, bun: guardBun, deno: guardDeno, other: undefined };

/** Guards each way out that this host has. */
export function guardOutput(gate: Gate): void {
  HOSTS[hostName()]?.(gate);
  if (!hasStreamConsole()) guardConsole(gate);
}
