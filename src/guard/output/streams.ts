// Guards `process.stdout` and `process.stderr` where chunks leave their queue. That is below every `write`, also one
// that was bound before the guard started, and it leaves the queue's counts and callbacks alone.

import type { Writable } from "node:stream";
import { chunkOf, type Channel } from "./channel.js";
import type { Gate } from "./gate.js";
import { wrap } from "./patch.js";

interface Queued {
  chunk: unknown;
  encoding: unknown;
}

/** A chunk and its encoding, as they are to be written. */
function mask(channel: Channel, queued: Queued): Queued {
  const input = chunkOf(queued.chunk, queued.encoding);
  const output = input && channel.begin(input).output;
  if (output === input) return queued;
  return { chunk: output, encoding: typeof output === "string" ? "utf8" : "buffer" };
}

/**
 * Gives the stream a class of its own, and returns its prototype. pino takes a `write` on the stream itself for a sign
 * of tampering, and then gives up its own, much faster way to the descriptor.
 */
function subclass(stream: Writable): object {
  const Base = stream.constructor as new () => object;
  if (Object.getPrototypeOf(stream) !== Base.prototype) return stream;
  const { prototype } = Object.defineProperty(class extends Base {}, "name", { value: Base.name });
  Object.setPrototypeOf(stream, prototype);
  return prototype;
}

const guarded = new WeakSet<Writable>();

export function isGuarded(stream: Writable): boolean {
  return guarded.has(stream);
}

export function guardStream(stream: Writable, channel: Channel, gate: Gate): void {
  guarded.add(stream);
  // A chunk from `unguarded` may wait in the queue until long after it has returned.
  const exempt = new WeakSet<object>();
  const pass = (queued: Queued): Queued => (exempt.has(queued.chunk as object) ? queued : mask(channel, queued));

  const prototype = subclass(stream);
  for (const name of ["write", "end"]) {
    wrap(Object.hasOwn(stream, name) ? stream : prototype, name, (original) => {
      return function (...args) {
        const chunk = gate.isOpen ? chunkOf(args[0], args[1]) : undefined;
        if (chunk) {
          // An object of its own, as the caller's buffer may be written again outside `unguarded`.
          const { buffer, byteOffset, length } = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
          exempt.add((args[0] = Buffer.from(buffer, byteOffset, length)));
        }
        return original.apply(this, args);
      };
    });
  }

  wrap(stream, "_write", (original) => {
    return function (chunk, encoding, callback) {
      // With nothing queued, the chunk comes straight from a `write` within `unguarded`.
      const isDirect = gate.isOpen && (Reflect.get(stream, "writableBuffer") as unknown[] | undefined)?.length === 0;
      const passed = isDirect ? { chunk, encoding } : pass({ chunk, encoding });
      channel.passing = passed.chunk;
      try {
        return original.call(this, passed.chunk, passed.encoding, callback);
      } finally {
        channel.passing = undefined;
      }
    };
  });

  wrap(stream, "_writev", (original) => {
    return function (queue, callback) {
      // A worker's stream has only this method, and its `_write` calls it with the chunk that it has dealt with.
      if (channel.passing !== undefined && (queue as Queued[])[0]?.chunk === channel.passing) {
        return original.call(this, queue, callback);
      }
      const passed = (queue as Queued[]).map((queued) => ({ ...queued, ...pass(queued) }));
      return original.call(
        this,
        Object.assign(passed, { allBuffers: Reflect.get(queue as object, "allBuffers") as unknown }),
        callback,
      );
    };
  });
}

/** For a `write` method that writes its first argument, and bypasses any queue. */
export function guardWriteMethod(owner: object, channel: Channel, gate: Gate): void {
  wrap(owner, "write", (original) => {
    return function (...args) {
      const { chunk } = gate.isOpen ? { chunk: args[0] } : mask(channel, { chunk: args[0], encoding: args[1] });
      if (chunk !== args[0]) args[0] = chunk;
      return original.apply(this, args);
    };
  });
}
