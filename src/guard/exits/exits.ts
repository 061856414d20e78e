// What is guarded beyond this thread's output. Each change is a piece of news, which this thread and its workers take in
// alike. News has fingerprints, and never a value.

import { Fields } from "../fields/fields.js";
import { formatOrigin, type Origin } from "../network/origins.js";
import type { Watchable } from "../objects/read.js";
import type { Gate } from "../output/gate.js";
import { builtIn, isRealNode } from "../output/host.js";
import type { OutputRedactor } from "../output/output-redactor.js";
import { tryToGuard, warnOfRefusals } from "../output/patch.js";
import { printsOf, type Fingerprints } from "../scan/fingerprints.js";
import { Learner, type Follower } from "../values/learner.js";
import { guardFiles } from "./files.js";
import { guardHttp1 } from "./http1.js";
import { guardHttp2 } from "./http2.js";
import { Scanner } from "./scanner.js";
import { guardUndici } from "./undici.js";
import { listenToParent, Workers } from "./workers.js";

type News =
  | { readonly kind: "fields"; readonly names: readonly string[] }
  | { readonly kind: "secret"; readonly id: string; readonly subject: string; readonly except: readonly Origin[] }
  | { readonly kind: "prints"; readonly id: string; readonly prints: readonly Int32Array[] };

export class Exits {
  readonly #gate: Gate;
  readonly #output: OutputRedactor;
  readonly #outputPrints: Fingerprints;
  readonly #scanner: Scanner;
  readonly #workers = new Workers<News>();
  /** What the learner has made of the value that it is being shown. */
  readonly #prints: Int32Array[] = [];
  readonly #learner = new Learner({ add: (spelling) => void this.#prints.push(printsOf(spelling)) }, (error) => error);
  readonly #ids = new Map<Follower, string>();
  readonly #told = new Set<string>();
  readonly #guarded = new Set<string>();

  constructor(gate: Gate, outputPrints: Fingerprints) {
    this.#gate = gate;
    this.#output = gate.redactor;
    this.#outputPrints = outputPrints;
    this.#scanner = new Scanner(gate.redactor);
  }

  /** `watcher` watches the secret already. */
  add(secret: Watchable, watcher: Learner, except: readonly Origin[]): void {
    const follower = watcher.followerOf(secret) ?? this.#newFollower();
    const id = this.#ids.get(follower) as string;
    // A program may guard the same value again for each request.
    const key = [id, ...except.map(formatOrigin)].join(" ");
    if (!this.#told.has(key)) this.#publish({ kind: "secret", id, subject: watcher.subjectOf(secret), except });
    this.#told.add(key);
    watcher.follow(secret, follower);
  }

  addFields(names: readonly string[]): void {
    const key = ["fields", ...names].join();
    if (!this.#told.has(key)) this.#publish({ kind: "fields", names });
    this.#told.add(key);
  }

  joinParent(): void {
    this.#output.catchUp = listenToParent((message) => {
      const news = message as News;
      for (const prints of news.kind === "prints" ? news.prints : []) this.#outputPrints.addPrints(prints);
      this.#publish(news);
    });
    this.#output.catchUp();
  }

  #newFollower(): Follower {
    const id = `${isRealNode() ? builtIn("worker_threads").threadId : 0}.${this.#ids.size}`;
    const follower: Follower = (value) => {
      this.#learner.learnQuietly(value);
      if (this.#prints.length) this.#publish({ kind: "prints", id, prints: this.#prints.splice(0) });
    };
    this.#ids.set(follower, id);
    return follower;
  }

  #publish(news: News): void {
    if (news.kind === "fields") (this.#output.fields ??= new Fields()).add(news.names);
    else if (news.kind === "secret") this.#scanner.addSecret(news.id, news.subject, news.except);
    else for (const prints of news.prints) this.#scanner.addPrints(news.id, prints);
    this.#guardExits(news.kind !== "fields");
    this.#workers.tell(news);
  }

  #guardExits(withHttp: boolean): void {
    const [scanner, gate] = [this.#scanner, this.#gate];
    this.#guardOnce("files", () => guardFiles({ scanner, output: this.#output }, gate));
    this.#guardOnce("worker threads", () => this.#workers.watch());
    if (withHttp) {
      this.#guardOnce("node:http", () => guardHttp1(scanner, gate));
      this.#guardOnce("node:http2", () => guardHttp2(scanner, gate));
      this.#guardOnce("fetch", () => guardUndici(scanner, gate));
    }
    warnOfRefusals();
  }

  #guardOnce(exit: string, guard: () => void): void {
    if (this.#guarded.has(exit)) return;
    this.#guarded.add(exit);
    tryToGuard(exit, () => {
      // Other hosts have modules of these names, which write past the hooks.
      if (!isRealNode()) throw new Error("This is not Node.");
      guard();
    });
  }
}
