// Guards `write` and `end` of a class of messages. Each call is passed on at once, so back-pressure and errors stay.

import { isBytes } from "../bytes.js";
import { chunkOf } from "../output/channel.js";
import type { Gate } from "../output/gate.js";
import { mustWrap } from "../output/patch.js";
import type { Body, Message } from "./bodies.js";
import { bodyOf } from "./compressed-bodies.js";
import type { Scanner } from "./scanner.js";

/** Messages whose head was made within `unguarded`. Their compressor writes the body later. */
export const exemptHeads = new WeakSet<object>();

/** `describe` gets an instance of the class, and gives nothing for one that is left alone. */
export function guardWrites(
  prototype: object,
  describe: (owner: never) => Message | undefined,
  scanner: Scanner,
  gate: Gate,
): void {
  const bodies = new WeakMap<object, Body>();
  const begin = (owner: object, isLast: boolean): Body | undefined => {
    const message = describe(owner as never);
    if (!message || (message.coding && exemptHeads.has(owner))) return undefined;
    const body = bodyOf(scanner, message);
    if (!isLast) bodies.set(owner, body);
    return body;
  };
  const mask = (owner: object, args: unknown[], isLast: boolean): void => {
    const [data] = args;
    const hasData = typeof data === "string" || isBytes(data);
    // Wrong arguments are for the call itself to report.
    if (!hasData && !(isLast && (!data || typeof data === "function"))) return;
    const chunk = (hasData ? chunkOf(data, args[1]) : undefined) ?? "";
    const body = bodies.get(owner) ?? (chunk.length ? begin(owner, isLast) : undefined);
    if (isLast && body) bodies.delete(owner);
    const output = body?.pass(chunk, isLast, gate.isOpen) ?? chunk;
    if (output === chunk || (!output.length && !chunk.length)) return;
    const callback = args.find((argument) => typeof argument === "function");
    args.splice(0, Infinity, output, typeof output === "string" ? "utf8" : undefined, callback);
  };
  for (const name of ["write", "end"]) {
    const isLast = name === "end";
    mustWrap(prototype, name, (original) => {
      return function (...args) {
        mask(this as object, args, isLast);
        return original.apply(this, args);
      };
    });
  }
}
