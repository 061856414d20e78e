// Brings the guard into worker threads, and keeps them up to date. A package may have taken the class `Worker` long
// before the guard started, so the hook is in the message by which Node tells a new thread what to run.

import type { MessagePort } from "node:worker_threads";
import { isObject } from "../objects/read.js";
import { builtIn } from "../output/host.js";
import { mustWrap } from "../output/patch.js";
import { findEngine, withGuard, type Start } from "./worker-start.js";

const KEY = "secretally.guard";

/** What a worker is born with. */
interface Inheritance<News> {
  readonly news: readonly News[];
  /** Brings the news that comes later. */
  readonly port: MessagePort;
  /** Changes with each piece of it. */
  readonly revision: Int32Array;
}

function isStart(message: unknown): message is Start {
  return isObject(message) && Object.hasOwn(message, "publicPort") && Reflect.get(message, "type") === "loadScript";
}

export class Workers<News> {
  readonly #news: News[] = [];
  readonly #ports = new Set<MessagePort>();
  #revision: Int32Array | undefined;

  tell(news: News): void {
    if (!this.#revision) return;
    this.#news.push(news);
    for (const port of this.#ports) port.postMessage(news);
    Atomics.add(this.#revision, 0, 1);
  }

  watch(): void {
    const revision = (this.#revision = new Int32Array(new SharedArrayBuffer(4)));
    const adopt = (start: Start, transfers: unknown[]): unknown[] => {
      const engine = findEngine();
      if (!engine) return [start, transfers];
      const inheritance: Inheritance<News> = { news: this.#news, port: this.#newPort(), revision };
      const environmentData = new Map(start.environmentData).set(KEY, inheritance);
      return [{ ...withGuard(start, engine), environmentData }, [...transfers, inheritance.port]];
    };
    mustWrap(builtIn("worker_threads").MessagePort.prototype, "postMessage", (original) => {
      return function (...args) {
        const [message, transfers] = args;
        // Node's own thread for the hooks of modules runs no script.
        const isNew = Array.isArray(transfers) && isStart(message) && message.doEval !== "internal";
        return original.apply(this, isNew ? adopt(message, transfers) : args);
      };
    });
  }

  /** Gives the worker's end, which closes when the worker ends. */
  #newPort(): MessagePort {
    const { port1, port2 } = new (builtIn("worker_threads").MessageChannel)();
    this.#ports.add(port1.on("close", () => this.#ports.delete(port1)));
    port1.unref();
    return port2;
  }
}

/** Gives `take` the parent's news. The result takes in what has come meanwhile, as a busy worker hears no event. */
export function listenToParent(take: (news: unknown) => void): () => void {
  const { getEnvironmentData, receiveMessageOnPort, setEnvironmentData } = builtIn("worker_threads");
  const { news, port, revision } = getEnvironmentData(KEY) as unknown as Inheritance<unknown>;
  // Node would try to copy the port for this worker's own workers.
  setEnvironmentData(KEY, undefined);
  news.forEach(take);
  port.on("message", take).unref();
  let seen = -1;
  return () => {
    const now = Atomics.load(revision, 0);
    if (now === seen) return;
    seen = now;
    for (let next; (next = receiveMessageOnPort(port));) take(next.message);
  };
}
