// One file that is being written: whether it is to be masked, and where its last write left off.

import { attempt } from "../attempt.js";
import type { Chunk } from "../bytes.js";
import { Channel } from "../output/channel.js";
import { builtIn } from "../output/host.js";
import type { OutputRedactor } from "../output/output-redactor.js";
import type { Progress, Written } from "../scan/redactor.js";
import type { Scanner } from "./scanner.js";

const GROUP_AND_OTHERS = 0o077;
const OUTCOME = "is masked there. If it belongs there, give the file the mode 0o600, or write it within unguarded.";

/** The memory of what was written within `unguarded`, and reaches its file later. */
export const exempt = new WeakSet<ArrayBufferLike>();

function isExempt(chunk: Chunk): boolean {
  return typeof chunk !== "string" && exempt.has(chunk.buffer);
}

/** Whether a descriptor whose opening was not seen appends. Only Linux tells. */
export function isAppending(fd: number): boolean {
  const { constants, readFileSync } = builtIn("fs");
  const flags = /^flags:\s*(\d+)/m.exec(
    attempt(() => readFileSync(`/proc/self/fdinfo/${fd}`, "utf8"))?.value ?? "",
  )?.[1];
  return (parseInt(flags ?? "0", 8) & constants.O_APPEND) !== 0;
}

/** What masks a file: the scanner its values, and the output's redactor a log's fields. */
export interface Maskers {
  readonly scanner: Scanner;
  readonly output: OutputRedactor;
}

export class OpenFile {
  readonly channel = new Channel(this);
  /** How the write that is under way names the file. */
  target: number | string;
  /** The mode that this write would create it with. */
  mode = 0;
  readonly #scanner: Scanner;
  readonly #output: OutputRedactor;
  readonly #isLog: boolean;
  readonly #path: string | undefined;

  constructor({ scanner, output }: Maskers, target: number | string, path: string | undefined, isLog: boolean) {
    this.#scanner = scanner;
    this.#output = output;
    this.#isLog = isLog;
    this.target = target;
    this.#path = path;
  }

  write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    const written = this.#maskValues(chunk, before);
    const fields = this.#isLog && chunk.length ? this.#output.fields : undefined;
    return fields && !isExempt(chunk) ? fields.write(written, before.carry) : written;
  }

  #maskValues<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    const written = this.#scanner.write(chunk, before);
    if (written.output === chunk) return written;
    // The system is asked only now, and each time, as a mode can change.
    if (isExempt(chunk) || this.#isPrivate()) return { ...written, output: chunk };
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
