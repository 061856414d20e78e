// A host or a tool may have put its own `console`, or its own `write`, in the place of Node's. What those are given may
// never reach a descriptor that the guard knows, so it is masked before they get it.

import type { Writable } from "node:stream";
import { attempt } from "../attempt.js";
import { isNativeCode } from "../objects/native.js";
import { scrubSparingly } from "../objects/scrub.js";
import { Channel } from "./channel.js";
import type { Gate } from "./gate.js";
import { builtIn } from "./host.js";
import { needsNoWrapper, wrap } from "./patch.js";
import { guardWriteMethod } from "./streams.js";

const ENDINGS: unknown[] = ["uncaughtException", "unhandledRejection"];

function hasOwnConsole(): boolean {
  return attempt(() => builtIn("console") === console)?.value === true;
}

/** Whether a method of `console` is still Node's, which writes to `process.stdout` or `process.stderr`. */
export function writesToStream(name: string): boolean {
  const method: unknown = Reflect.get(console, name);
  // A logger's bound method is native code too, but has another name.
  return hasOwnConsole() && isNativeCode(method) && (method as () => void).name === name;
}

/** A host that has taken over the output reports uncaught errors by its own ways too, from a listener. */
function guardListeners({ redactor }: Gate): void {
  const isHeard = process.listenerCount("uncaughtException") + process.listenerCount("unhandledRejection") > 0;
  if (!isHeard || needsNoWrapper(Reflect.get(process, "emit"))) return;
  wrap(process, "emit", (original) => {
    return function (...args) {
      if (ENDINGS.includes(args[0])) args[1] = scrubSparingly(args[1], redactor);
      return original.apply(this, args);
    };
  });
}

export function guardReplacedWrite(stream: Writable, gate: Gate): void {
  if (!Object.hasOwn(stream, "write") || needsNoWrapper(Reflect.get(stream, "write"))) return;
  // It may pass its chunks on to the stream, and a channel must see each byte once.
  guardWriteMethod(stream, new Channel(gate.redactor), gate);
  guardListeners(gate);
}

export function guardReplacedConsole(gate: Gate): void {
  if (!hasOwnConsole()) guardListeners(gate);
}
