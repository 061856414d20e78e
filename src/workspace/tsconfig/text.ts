import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

export interface TextFile {
  /** Without its byte-order mark. */
  readonly text: string;
  /** Turns a changed text back into bytes, in the file's own encoding and with its mark. */
  readonly encode: (text: string) => Buffer;
}

/** Reads the encodings that TypeScript reads. Bytes that are no UTF-8 pass through unchanged. */
export function readTextFile(path: string): TextFile {
  // Node reads UTF-8 in a single step, and a check reads every file of the program.
  const plain = readFileSync(path, "utf8");
  if (!plain.startsWith("\uFEFF") && !plain.includes("\uFFFD"))
    return { text: plain, encode: (text) => Buffer.from(text) };
  const bytes = readFileSync(path);
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" || mark === "feff" ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const inOrder = (buffer: Buffer): Buffer => (mark === "feff" && buffer.length % 2 === 0 ? buffer.swap16() : buffer);
  const whole = inOrder(bytes).toString(encoding);
  const prefix = /^(?:\uFEFF|\xEF\xBB\xBF)/.exec(whole)?.[0] ?? "";
  return { text: whole.slice(prefix.length), encode: (text) => inOrder(Buffer.from(prefix + text, encoding)) };
}
