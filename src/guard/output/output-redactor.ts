import type { Chunk } from "../bytes.js";
import { Redactor, type Progress, type Written } from "../scan/redactor.js";

/** Masks standard output and error, which get more care than `redact` and `scrub` give. */
export class OutputRedactor extends Redactor {
  /** In a worker, takes in what its parent has guarded meanwhile. */
  catchUp: (() => void) | undefined;

  override redact<C extends Chunk>(chunk: C): C {
    this.catchUp?.();
    return super.redact(chunk);
  }

  override write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    this.catchUp?.();
    return super.write(chunk, before);
  }
}
