// Masks the data of one call that writes to a descriptor. Node's bindings and the functions of `node:fs` take it in the
// same places: (fd, string, position, encoding), (fd, buffer, offset, length), (fd, buffers) and (fd, data, options).

import type { Chunk } from "../bytes.js";
import { isObject } from "../objects/read.js";
import { chunkOf, type Channel, type Write } from "./channel.js";
import type { Method } from "./host.js";
import { callObserved } from "./outcome.js";

/** Puts the masked data into `args`. Gives nothing if they are wrong, which the call itself will say. */
export type Masking = (channel: Channel, args: unknown[]) => Write | undefined;

/** For `write`. */
export const maskPart: Masking = (channel, args) => {
  const isString = typeof args[1] === "string";
  const data = chunkOf(args[1], args[3]);
  if (data === undefined) return undefined;
  if (isString) return maskWhole(channel, args, data);

  const callback = typeof args.at(-1) === "function" ? args.slice(-1) : [];
  const [, , second, third, fourth] = callback.length ? args.slice(0, -1) : args;
  const options = (isObject(second) ? second : { offset: second, length: third, position: fourth }) as Record<
    string,
    unknown
  >;
  const offset = options.offset ?? 0;
  const length = typeof options.length === "number" ? options.length : data.length - Number(offset);
  if (typeof offset !== "number" || !(offset >= 0 && length >= 0 && offset + length <= data.length)) return undefined;

  const input = length === data.length ? data : (data as Uint8Array).subarray(offset, offset + length);
  const write = channel.beginSome(input);
  if (write.output === input) return write;
  // A binding's request comes after the position.
  const rest = callback.length ? callback : args.slice(5);
  args.splice(1, Infinity, write.output, 0, write.output.length, options.position ?? null, ...rest);
  return write;
};

/** For `writev`. */
export const maskParts: Masking = (channel, args) => {
  const buffers: unknown = args[1];
  if (!Array.isArray(buffers) || !buffers.every((buffer) => ArrayBuffer.isView(buffer))) return undefined;
  const write = channel.begin(Buffer.concat(buffers.map((buffer) => chunkOf(buffer) as Uint8Array)));
  if (write.output !== write.input) args[1] = [write.output];
  return write;
};

/** For `writeFile` and `appendFile`, which write everything, so there is nothing to settle. */
export const maskFile: Masking = (channel, args) => {
  const data = chunkOf(args[1], isObject(args[2]) ? Reflect.get(args[2], "encoding") : args[2]);
  if (data !== undefined) maskWhole(channel, args, data);
  return undefined;
};

function maskWhole(channel: Channel, args: unknown[], data: Chunk): Write {
  const write = channel.begin(data);
  if (write.output === data) return write;
  const wasEncoded = typeof args[1] === "string" && typeof write.output !== "string";
  if (!wasEncoded) args[1] = write.output;
  else {
    // The call still expects a string, and Latin-1 spells any bytes.
    args[1] = Buffer.from(write.output).toString("latin1");
    if (typeof args[3] === "string") args[3] = "latin1";
    else args[2] = isObject(args[2]) ? { ...args[2], encoding: "latin1" } : "latin1";
  }
  return write;
}

/**
 * Makes the call with masked data, and tells the channel how much of it was written, however the call reports that. A
 * file takes all unless its disk is full, so there that is worth its cost only if something was masked.
 */
export function callMasked(
  original: Method,
  receiver: unknown,
  args: unknown[],
  channel: Channel,
  mask: Masking,
  isFile = false,
): unknown {
  const data = args[1];
  const write = mask(channel, args);
  if (!write || (isFile && args[1] === data)) return original.apply(receiver, args);

  const callback = args[1] === data ? undefined : args.at(-1);
  if (typeof callback === "function") {
    // It gets back the caller's own buffer.
    args[args.length - 1] = (error: unknown, written: unknown): unknown => (callback as Method)(error, written, data);
  }
  return callObserved(original, receiver, args, (written) => {
    channel.settle(write, typeof written === "number" && written > 0 ? written : 0);
  });
}
