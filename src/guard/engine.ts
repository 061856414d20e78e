import { isBytes } from "./bytes.js";
import { Exits } from "./exits/exits.js";
import type { Origin } from "./network/origins.js";
import { scrubError, scrubValue } from "./objects/scrub.js";
import { Gate } from "./output/gate.js";
import { guardOutput } from "./output/install.js";
import { OutputRedactor } from "./output/output-redactor.js";
import { Fingerprints } from "./scan/fingerprints.js";
import { Redactor } from "./scan/redactor.js";
import { standInRequestOf } from "./stand-ins/arguments.js";
import { installStandIns } from "./stand-ins/install.js";
import { StandIns } from "./stand-ins/stand-ins.js";
import { findSecrets } from "./values/find-secrets.js";
import { Learner } from "./values/learner.js";

/** The guard of this thread. Every copy of the package calls the first one made, so its methods are a contract. */
class Engine {
  readonly #fingerprints = new Fingerprints();
  readonly #redactor = new Redactor(this.#fingerprints);
  readonly #learner = new Learner(this.#fingerprints, (error) => scrubError(error, this.#redactor));
  readonly #gate = new Gate(new OutputRedactor(this.#fingerprints));
  #guardsOutput = false;
  #standIns: StandIns | undefined;
  #exits: Exits | undefined;

  guard(nest: unknown): void {
    const secrets = findSecrets(nest);
    this.#guardOutput();
    for (const [secret, path] of secrets) this.#learner.watch(secret, path);
  }

  guardEverywhere(nest: unknown, except: readonly Origin[]): void {
    this.guard(nest);
    for (const secret of findSecrets(nest).keys()) this.#getExits().add(secret, this.#learner, except);
  }

  guardFields(names: readonly string[]): void {
    this.#guardOutput();
    this.#getExits().addFields(names);
  }

  /** Runs first in a worker whose parent guards more than its output. */
  joinParent(): void {
    this.#guardOutput();
    this.#getExits().joinParent();
  }

  standIn(secret: unknown, to: unknown, options: unknown): string {
    const request = standInRequestOf(secret, to, options);
    this.#standIns ??= installStandIns(new StandIns(this.#redactor));
    this.guard(secret);
    return this.#standIns.textFor(request, this.#learner.subjectOf(request.secret));
  }

  redact(input: unknown): string | Uint8Array {
    if (typeof input === "string" || isBytes(input)) return this.#redactor.redact(input);
    throw new TypeError("redact takes a string or a Uint8Array. For any other value, use scrub.");
  }

  scrub(value: unknown): unknown {
    return scrubValue(value, this.#redactor);
  }

  unguarded<R>(write: () => R): R {
    if (typeof write !== "function") throw new TypeError("unguarded takes a function that writes.");
    return this.#gate.openFor(write);
  }

  #guardOutput(): void {
    guardOutput(this.#gate, !this.#guardsOutput);
    this.#guardsOutput = true;
  }

  #getExits(): Exits {
    return (this.#exits ??= new Exits(this.#gate, this.#fingerprints));
  }
}

const KEY = Symbol.for("secretally.guard");
let engine: Engine | undefined;

export function sharedEngine(): Engine {
  if (engine) return engine;
  engine = (Reflect.get(globalThis, KEY) as Engine | undefined) ?? new Engine();
  // A frozen global object refuses it, and each copy then has a guard of its own.
  if (!(KEY in globalThis)) Reflect.defineProperty(globalThis, KEY, { value: engine });
  return engine;
}

/** Whether the first copy of the package is new enough to have this method. */
export function engineHas(method: keyof Engine): boolean {
  return method in sharedEngine();
}
