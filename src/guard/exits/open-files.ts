// One file that is being written: whether it is to be masked, and where its last write left off.

import { attempt } from "../attempt.js";
import type { Chunk } from "../bytes.js";
import { Channel } from "../output/channel.js";
import { builtIn } from "../output/host.js";
import type { Progress, Written } from "../scan/redactor.js";
import type { Scanner } from "./scanner.js";

const GROUP_AND_OTHERS = 0o077;
const OUTCOME = "is masked there. If it belongs there, give the file the mode 0o600, or write it within unguarded.";

/** The memory of what was written within `unguarded`, and reaches its file later. */
export const exempt = new WeakSet<ArrayBufferLike>();

export class OpenFile {
  readonly channel = new Channel(this);
  /** How the write that is under way names the file. */
  target: number | string;
  /** The mode that this write would create it with. */
  mode = 0;
  readonly #scanner: Scanner;
  readonly #path: string | undefined;

  constructor(scanner: Scanner, target: number | string, path: string | undefined) {
    this.#scanner = scanner;
    this.target = target;
    this.#path = path;
  }

  write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    const written = this.#scanner.write(chunk, before);
    if (written.output === chunk) return written;
    // The system is asked only now, and each time, as a mode can change.
    if ((typeof chunk !== "string" && exempt.has(chunk.buffer)) || this.#isPrivate())
      return { ...written, output: chunk };
    this.#scanner.warn(`the file ${this.#name()}`, OUTCOME);
    return written;
  }

  #isPrivate(): boolean {
    const { fstatSync, statSync } = builtIn("fs");
    const { target } = this;
    const stats = attempt(() => (typeof target === "number" ? fstatSync(target) : statSync(target)))?.value;
    if (stats) return stats.isSocket() || !(stats.mode & GROUP_AND_OTHERS);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- There is no other way to read it.
    return !(this.mode & GROUP_AND_OTHERS) || !(this.mode & GROUP_AND_OTHERS & ~process.umask());
  }

  #name(): string {
    const linked = (): string => builtIn("fs").readlinkSync(`/proc/self/fd/${this.target}`);
    return this.#path ?? attempt(linked)?.value ?? `with the descriptor ${this.target}`;
  }
}
