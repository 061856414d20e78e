import { decodeText } from "./decode-text.js";
import { readBytes } from "./read-bytes.js";

/** A file's text, which may be empty. `subject` names the file in errors. */
export function readText(path: string | URL, subject: string): string {
  const bytes = readBytes(path, subject);
  try {
    return decodeText(bytes, subject);
  } finally {
    bytes.fill(0);
  }
}
