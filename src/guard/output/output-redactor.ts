import type { Chunk } from "../bytes.js";
import type { Fields } from "../fields/fields.js";
import { Redactor, type Progress, type Written } from "../scan/redactor.js";

/** Masks standard output and error, which get more care than `redact` and `scrub` give. */
export class OutputRedactor extends Redactor {
  /** In a worker, takes in what its parent has guarded meanwhile. */
  catchUp: (() => void) | undefined;
  /** Missing until `guardFields` is called. */
  fields: Fields | undefined;

  override redact<C extends Chunk>(chunk: C): C {
    this.catchUp?.();
    const masked = super.redact(chunk);
    return this.fields ? this.fields.redact(masked) : masked;
  }

  override write<C extends Chunk>(chunk: C, before: Progress): Written<C> {
    this.catchUp?.();
    const written = super.write(chunk, before);
    return this.fields && chunk.length ? this.fields.write(written, before.carry) : written;
  }
}
