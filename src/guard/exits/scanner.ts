// The one scanner of all exits. It knows the secrets that are guarded everywhere, and which of them it has found.

import type { Chunk } from "../bytes.js";
import { isAmong, type Origin } from "../network/origins.js";
import { Warnings } from "../output/host.js";
import type { OutputRedactor } from "../output/output-redactor.js";
import { Fingerprints } from "../scan/fingerprints.js";
import { AT_START, Redactor, type Progress, type Written } from "../scan/redactor.js";

interface Owner {
  readonly id: string;
  /** What a warning calls the secret. */
  readonly subject: string;
  readonly except: Origin[];
}

export class Scanner {
  readonly #known = new Fingerprints((index) => this.#judge(this.#owners[index] as Owner));
  readonly #redactor = new Redactor(this.#known);
  readonly #owners: Owner[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #warnings = new Warnings("MASKED");
  readonly #output: OutputRedactor;
  /** Whose values have been found since the last warning. */
  readonly #found = new Set<Owner>();
  /** Where the text that is being scanned goes, if it is the body of a request. */
  #target: Origin | undefined;

  constructor(output: OutputRedactor) {
    this.#output = output;
  }

  /** Each call for one secret adds to its exceptions. */
  addSecret(id: string, subject: string, except: readonly Origin[]): void {
    if (!this.#indexes.has(id)) this.#indexes.set(id, this.#owners.push({ id, subject, except: [] }) - 1);
    const owner = this.#owners[this.#indexes.get(id) as number] as Owner;
    owner.except.push(...except);
  }

  addPrints(id: string, prints: Int32Array): void {
    this.#known.addPrints(prints, this.#indexes.get(id));
  }

  /** For a text that is whole. */
  redact<C extends Chunk>(chunk: C, target?: Origin): C {
    this.#begin(target);
    return this.#redactor.redact(chunk);
  }

  write<C extends Chunk>(chunk: C, before: Progress, target?: Origin): Written<C> {
    this.#begin(target);
    // With fields alone, there is nothing to search for.
    if (this.#known.isEmpty) return { output: chunk, byteLength: Buffer.byteLength(chunk), progress: AT_START };
    return this.#redactor.write(chunk, before);
  }

  /** Tells of what the last scan found. Masking may break the feature that leaked, so it is never silent. */
  warn(place: string, outcome: string): void {
    // A file's name or a route may have a value in it.
    const shown = this.#output.redact(place);
    for (const { id, subject } of [...this.#found]) {
      this.#warnings.once(`${id} ${shown}`, () => `${subject} was written to ${shown}, and ${outcome}`);
    }
  }

  #begin(target: Origin | undefined): void {
    this.#output.catchUp?.();
    this.#target = target;
    if (this.#found.size) this.#found.clear();
  }

  #judge(owner: Owner): boolean {
    if (this.#target && isAmong(this.#target, owner.except)) return false;
    this.#found.add(owner);
    return true;
  }
}
