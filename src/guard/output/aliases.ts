// The other names and descriptors of standard output and error: `/dev/stdout`, a link to it, the file that it goes to.

import type { BigIntStats } from "node:fs";
import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { builtIn, type Method } from "./host.js";
import { callObserved } from "./outcome.js";
import { wrap } from "./patch.js";

export type Standard = 1 | 2;

/** These need no look at the disk, which a host may not allow. They also tell the two apart where they are one file. */
const PATHS = new Map<unknown, Standard>([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
  ...["/dev/fd", "/proc/self/fd"].flatMap((folder) => ([1, 2] as const).map((fd) => [`${folder}/${fd}`, fd] as const)),
]);
/** `O_WRONLY | O_RDWR`. */
const WRITING = 3;

function isSameFile(one: BigIntStats | undefined, other: BigIntStats | undefined): boolean {
  return one !== undefined && one.ino !== 0n && one.ino === other?.ino && one.dev === other.dev;
}

function isForWriting(flags: unknown): boolean {
  return typeof flags === "number" ? (flags & WRITING) !== 0 : typeof flags === "string" && /[wa+]/.test(flags);
}

export class Aliases {
  /** Taken now, so that a test's spies on `node:fs` see no call of the guard's. */
  readonly #fs = { fstat: builtIn("fs").fstatSync, stat: builtIn("fs").statSync };
  readonly #files = { 1: this.#stat(1), 2: this.#stat(2) };
  readonly #descriptors = new Map<number, Standard>();

  /** Loggers open their files as they are imported, which is before the guard starts. */
  constructor() {
    for (const name of attempt(() => builtIn("fs").readdirSync("/dev/fd"))?.value ?? []) this.#note(Number(name));
  }

  /** What a descriptor or a path stands for. */
  of(target: unknown): Standard | undefined {
    if (target === 1 || target === 2) return target;
    if (typeof target !== "number") return PATHS.get(target) ?? this.find(target);
    const fd = this.#descriptors.get(target);
    // An alias may have been closed, and its number given to another file.
    if (!fd || isSameFile(this.#stat(target), this.#files[fd])) return fd;
    this.#descriptors.delete(target);
    return undefined;
  }

  /** Like `of`, but asks the system, and so also knows a descriptor whose opening it has not seen. */
  find(target: unknown): Standard | undefined {
    const file = this.#stat(target);
    return ([1, 2] as const).find((fd) => isSameFile(file, this.#files[fd]));
  }

  /** Watches functions that take a path and flags, and give a descriptor or a handle. */
  watchOpening(owner: object, names: string[]): void {
    const note = (path: unknown, opened: unknown): void => {
      const fd: unknown = isObject(opened) ? Reflect.get(opened, "fd") : opened;
      if (typeof fd === "number") this.#note(fd, PATHS.get(path));
    };
    const around = (original: Method): Method => {
      return function (...args) {
        if (!isForWriting(args[1])) return original.apply(this, args);
        return callObserved(original, this, args, (opened) => note(args[0], opened));
      };
    };
    for (const name of names) wrap(owner, name, around);
  }

  #note(opened: number, named?: Standard): void {
    const fd = opened > 2 ? (named ?? this.find(opened)) : undefined;
    if (fd) this.#descriptors.set(opened, fd);
  }

  #stat(target: unknown): BigIntStats | undefined {
    const { fstat, stat } = this.#fs;
    const descriptor: unknown = isObject(target) && "fd" in target ? target.fd : target;
    if (typeof descriptor === "number") return attempt(() => fstat(descriptor, { bigint: true }))?.value;
    return attempt(() => stat(target as string, { bigint: true, throwIfNoEntry: false }))?.value;
  }
}
