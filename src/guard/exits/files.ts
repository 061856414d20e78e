// Guards files in Node's bindings, which also serve descriptors and functions from before the guard started.

import { bytesOf } from "../bytes.js";
import { isObject } from "../objects/read.js";
import { chunkOf } from "../output/channel.js";
import { fsBinding } from "../output/descriptors.js";
import { callMasked, maskFile, maskPart, maskParts, type Masking } from "../output/fs-calls.js";
import type { Gate } from "../output/gate.js";
import { builtIn, type Method } from "../output/host.js";
import { callObserved } from "../output/outcome.js";
import { mustWrap, wrap } from "../output/patch.js";
import { exempt, isAppending, OpenFile, type Maskers } from "./open-files.js";

const MOST_LOGS = 64;

class Files {
  readonly #byDescriptor = new Map<number, OpenFile>();
  /** `appendFile` opens its file for each call, and a value may be split over two. */
  readonly #logs = new Map<string, OpenFile>();
  readonly #appending = builtIn("fs").constants.O_APPEND;

  constructor(readonly maskers: Maskers) {}

  /** The number of a file that has been closed is given to the next. */
  opened(fd: number, path: unknown, flags: unknown): void {
    this.#byDescriptor.set(fd, this.at(String(path), flags));
  }

  of(fd: number): OpenFile {
    let file = this.#byDescriptor.get(fd);
    if (!file) this.#byDescriptor.set(fd, (file = new OpenFile(this.maskers, fd, undefined, isAppending(fd))));
    file.target = fd;
    return file;
  }

  at(path: string, flags: unknown): OpenFile {
    if (!(Number(flags) & this.#appending)) return new OpenFile(this.maskers, path, path, false);
    if (this.#logs.size > MOST_LOGS) this.#logs.clear();
    const file = this.#logs.get(path) ?? new OpenFile(this.maskers, path, path, true);
    this.#logs.set(path, file);
    file.target = path;
    return file;
  }
}

/** Like `maskParts`, for a stream's queue that may have a chunk from `unguarded` in it. */
const maskQueue: Masking = (channel, args) => {
  const views: unknown = args[1];
  const isMixed = Array.isArray(views) && views.some((view) => ArrayBuffer.isView(view) && exempt.has(view.buffer));
  if (!isMixed) return maskParts(channel, args);
  args[1] = views.map((view: ArrayBufferView) => channel.begin(bytesOf(view)).output);
  return undefined;
};

function guardWrites(binding: object, files: Files, gate: Gate): void {
  for (const [name, mask] of Object.entries({
    writeBuffer: maskPart,
    writeString: maskPart,
    writeBuffers: maskQueue,
  })) {
    mustWrap(binding, name, (original) => {
      return function (...args) {
        const [fd] = args;
        // Standard output and error have a guard of their own.
        if (gate.isOpen || typeof fd !== "number" || fd === 1 || fd === 2) return original.apply(this, args);
        return callMasked(original, this, args, files.of(fd).channel, mask, true);
      };
    });
  }
  // Node before 20.12 has none.
  wrap(binding, "writeFileUtf8", (original) => {
    return function (...args) {
      const [target, , flags, mode] = args;
      if (gate.isOpen || target === 1 || target === 2) return original.apply(this, args);
      const file = typeof target === "number" ? files.of(target) : files.at(String(target), flags);
      file.mode = Number(mode);
      return callMasked(original, this, args, file.channel, maskFile);
    };
  });
}

function watchOpening(binding: object, files: Files): void {
  const { O_WRONLY, O_RDWR } = builtIn("fs").constants;
  for (const name of ["open", "openFileHandle"]) {
    mustWrap(binding, name, (original) => {
      return function (...args) {
        const [path, flags] = args;
        if (!(Number(flags) & (O_WRONLY | O_RDWR))) return original.apply(this, args);
        return callObserved(original, this, args, (opened) => {
          const fd: unknown = isObject(opened) ? Reflect.get(opened, "fd") : opened;
          if (typeof fd === "number") files.opened(fd, path, flags);
        });
      };
    });
  }
}

/** These write after they have returned, so within `unguarded` their data is put into memory that is known later. */
function exemptLateWrites(gate: Gate): void {
  const exempting =
    (index: number) =>
    (original: Method): Method => {
      return function (...args) {
        const options = args[index + 1];
        const chunk =
          gate.isOpen && chunkOf(args[index], isObject(options) ? Reflect.get(options, "encoding") : options);
        if (chunk) {
          const { buffer } = new Uint8Array(Buffer.from(chunk));
          exempt.add(buffer);
          args[index] = Buffer.from(buffer);
        }
        return original.apply(this, args);
      };
    };
  const fs = builtIn("fs");
  for (const owner of [fs, fs.promises])
    for (const name of ["writeFile", "appendFile"]) wrap(owner, name, exempting(1));
  for (const name of ["write", "end"]) wrap(fs.WriteStream.prototype, name, exempting(0));
  builtIn("module").syncBuiltinESMExports();
}

export function guardFiles(maskers: Maskers, gate: Gate): void {
  const binding = fsBinding();
  if (!binding) throw new Error("Node's permission model refuses the bindings.");
  const files = new Files(maskers);
  watchOpening(binding, files);
  guardWrites(binding, files, gate);
  exemptLateWrites(gate);
}
