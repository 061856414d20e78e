import { Message } from "./libraries.js";

const [EDITS, CANCELLATIONS] = [0, 1];
/** After one of these, nobody wants the diagnostics that are being worked out. */
const OUTDATING = ["textDocument/didOpen", "textDocument/didChange", "textDocument/didClose", "exit"];

const methodOf = (message: Message): string => (Message.isNotification(message) ? message.method : "");

/** Lets the analysis, which never returns to the event loop, see what the other thread has received meanwhile. */
export class Inbox {
  private readonly counters: Int32Array;
  private editsHandled = 0;

  static share(): SharedArrayBuffer {
    return new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT);
  }

  constructor(shared: SharedArrayBuffer) {
    this.counters = new Int32Array(shared);
  }

  received(message: Message): void {
    if (OUTDATING.includes(methodOf(message))) Atomics.add(this.counters, EDITS, 1);
    else if (methodOf(message) === "$/cancelRequest") Atomics.add(this.counters, CANCELLATIONS, 1);
  }

  handled(message: Message): void {
    if (OUTDATING.includes(methodOf(message))) this.editsHandled++;
  }

  hasEdits(): boolean {
    return Atomics.load(this.counters, EDITS) !== this.editsHandled;
  }

  cancellations(): number {
    return Atomics.load(this.counters, CANCELLATIONS);
  }
}
