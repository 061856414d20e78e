// On SIGUSR2, prints how many bytes a worker thread holds. Only the main thread gets signals.
import { writeSync } from "node:fs";
import { BroadcastChannel, isMainThread } from "node:worker_threads";

const channel = new BroadcastChannel("report-heap").unref();
if (isMainThread) process.on("SIGUSR2", () => channel.postMessage(""));
else {
  channel.onmessage = () => {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    writeSync(2, String(heapUsed + arrayBuffers));
  };
}
