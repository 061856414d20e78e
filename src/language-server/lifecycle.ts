import { ErrorCodes, Message } from "./libraries.js";

interface Refusal {
  readonly code: number;
  readonly message: string;
}

const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: "The server has not been initialized." },
  running: { code: ErrorCodes.InvalidRequest, message: "The server has been initialized already." },
  ended: { code: ErrorCodes.InvalidRequest, message: "The server has been shut down." },
};

/** The protocol's order: `initialize`, the work, `shutdown` and `exit`. The library does not enforce it. */
export class Lifecycle {
  private stage: keyof typeof REFUSALS = "new";
  private initializeId: unknown;

  constructor(private readonly answer: (response: { jsonrpc: "2.0"; id: unknown; error: Refusal }) => void) {}

  /** Whether the server is to get a message. A request out of turn is answered here, and a notification is dropped. */
  admits(message: Message): boolean {
    if (Message.isNotification(message)) return this.stage === "running" || message.method === "exit";
    if (!Message.isRequest(message)) return true;
    const { id, method } = message;
    if (this.stage !== (method === "initialize" ? "new" : "running")) {
      this.answer({ jsonrpc: "2.0", id, error: REFUSALS[this.stage] });
      return false;
    }
    if (method === "initialize") this.initializeId = id;
    this.stage = method === "shutdown" ? "ended" : "running";
    return true;
  }

  /** A client may try again after an `initialize` that failed. */
  sent(message: Message): void {
    if (!Message.isResponse(message) || message.id !== this.initializeId) return;
    this.initializeId = undefined;
    if (message.error) this.stage = "new";
  }
}
