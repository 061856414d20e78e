// Masks the body of one request or response, whatever its protocol.

import type { Chunk } from "../bytes.js";
import type { Origin } from "../network/origins.js";
import { AT_START } from "../scan/redactor.js";
import type { Coding } from "./codecs.js";
import type { Scanner } from "./scanner.js";

/** A request or a response, as its head describes it. */
export interface Message {
  readonly coding: Coding | undefined;
  /** The length that a compressed body has been promised to have. */
  readonly length: number | undefined;
  /** Where a request goes. */
  readonly target: Origin | undefined;
  /** What a warning calls it. */
  place(): string;
  /** Ends it as a broken connection would. */
  cutOff(error: Error): void;
}

export interface Body {
  /** What is to be written in the chunk's place. `isExempt` says that it comes from `unguarded`. */
  pass(chunk: Chunk, isLast: boolean, isExempt: boolean): Chunk;
}

export function adviceFor({ target }: Pick<Message, "target">): string {
  return `If it belongs there, ${target ? "list the host in except" : "write it within unguarded"}.`;
}

export class PlainBody implements Body {
  #progress = AT_START;

  constructor(
    readonly scanner: Scanner,
    readonly message: Message,
  ) {}

  pass(chunk: Chunk, isLast: boolean, isExempt: boolean): Chunk {
    if (isExempt) return chunk;
    const { scanner, message } = this;
    const output = isLast && this.#progress === AT_START ? scanner.redact(chunk, message.target) : this.#write(chunk);
    if (output !== chunk) scanner.warn(message.place(), `is masked there. ${adviceFor(message)}`);
    return output;
  }

  #write(chunk: Chunk): Chunk {
    const { output, progress } = this.scanner.write(chunk, this.#progress, this.message.target);
    this.#progress = progress;
    return output;
  }
}
