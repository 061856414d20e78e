import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { describeFailure } from "./failure.js";
import { Inbox } from "./inbox.js";
import { PACKAGE_FOLDER } from "./installation.js";
import { MessageType, StreamMessageReader, StreamMessageWriter, type Message } from "./libraries.js";
import { Lifecycle } from "./lifecycle.js";

/**
 * Speaks the Language Server Protocol on stdin and stdout, and ends the process when the client is done. The server
 * runs in a thread of its own, so that this one can go on reading while an analysis runs.
 */
export function startLanguageServer(): void {
  const workerData = Inbox.share();
  const inbox = new Inbox(workerData);
  const worker = new Worker(join(PACKAGE_FOLDER, "dist/language-server/worker.js"), { workerData, stdout: true });
  // Whatever a compiler prints must stay out of the protocol.
  worker.stdout.pipe(process.stderr);
  const writer = new StreamMessageWriter(process.stdout);
  let written = Promise.resolve();
  const toClient = (message: object): void => {
    written = writer.write(message as Message).catch(() => process.exit(1));
  };
  const lifecycle = new Lifecycle(toClient);
  const toServer = (message: object): void => {
    if (!lifecycle.admits(message as Message)) return;
    inbox.received(message as Message);
    worker.postMessage(message);
  };
  const show = (message: string): void => {
    toClient({ jsonrpc: "2.0", method: "window/showMessage", params: { type: MessageType.Error, message } });
  };

  const reader = new StreamMessageReader(process.stdin);
  reader.onError(({ name }) => show(`secretally cannot read a message of the editor's (${name}).`));
  reader.listen(toServer);
  // Messages that came just before the end are still being decoded.
  process.stdin.on("end", () => setTimeout(() => toServer({ jsonrpc: "2.0", method: "exit" }), 100));
  worker.on("message", (message: Message) => {
    lifecycle.sent(message);
    toClient(message);
  });
  worker.on("error", (error) => show(`secretally has stopped, and checks nothing: ${describeFailure(error)}`));
  worker.on("exit", (status) => void written.then(() => process.exit(status)));
}
