import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { isRecord } from "../analysis/findings/options.js";
import { Inbox } from "./inbox.js";
import { relay } from "./relay.js";
import { serve } from "./server.js";

/** Speaks the Language Server Protocol on stdin and stdout, and ends the process when the client is done. */
export function startLanguageServer(): void {
  const counters = Inbox.share();
  relay(__filename, { secretallyInbox: counters }, new Inbox(counters));
}

const given: unknown = workerData;
if (!isMainThread && parentPort && isRecord(given) && given.secretallyInbox instanceof SharedArrayBuffer) {
  serve(parentPort, new Inbox(given.secretallyInbox));
}
