import type { Readable } from "node:stream";

/** Reads messages framed by `Content-Length`, as tsserver and language servers send them. */
export function onMessages(stream: Readable, handle: (message: unknown) => void) {
  let pending = Buffer.alloc(0);
  stream.on("data", (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const header = /Content-Length: (\d+)\r\n\r\n/.exec(pending.toString("latin1", 0, 64));
      const start = header ? header.index + header[0].length : Infinity;
      const end = start + Number(header?.[1] ?? 0);
      if (pending.length < end) return;
      handle(JSON.parse(pending.toString("utf8", start, end)));
      pending = pending.subarray(end);
    }
  });
}
