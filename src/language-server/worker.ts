import { parentPort, workerData } from "node:worker_threads";
import { Inbox } from "./inbox.js";
import { serve } from "./server.js";

if (parentPort) serve(parentPort, new Inbox(workerData as SharedArrayBuffer));
