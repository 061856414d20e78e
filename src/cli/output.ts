// All that a command prints goes through here.

import { fstatSync, writeSync } from "node:fs";
import { CannotRun } from "../workspace/errors.js";

const STYLES = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2, plain: 0 };
type Style = keyof typeof STYLES;

/** A style is held as a noncharacter until it is printed, so that no escape character need be let through. */
const FIRST_MARK = 0xfdd0;
const markOf = (style: Style): string => String.fromCharCode(FIRST_MARK + Object.keys(STYLES).indexOf(style));
const MARKS = /[\uFDD0-\uFDD5]/g;

/** What a terminal would obey rather than show: controls, and the marks that reorder text. */
const CONTROLS = /(?!\n)[\p{Cc}\p{Bidi_Control}]/gu;

const hasColour = (): boolean => process.stdout.isTTY && !process.env.NO_COLOR;

/** Colours a text, but only on a terminal. */
export function paint(style: Style, text: string): string {
  return hasColour() ? markOf(style) + text + markOf("plain") : text;
}

/** Puts one visible character for each control, so that columns stay true. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => {
    const code = control.charCodeAt(0);
    return control === "\t" ? " " : code < 0x20 ? String.fromCharCode(0x2400 + code) : "\uFFFD";
  });
}

/** `console.log` ignores errors, and Node's stream for a file ignores a write that the disk cuts short. */
async function write(text: string): Promise<void> {
  const { stdout } = process;
  const bytes = Buffer.from(`${text}\n`);
  try {
    if (fstatSync(stdout.fd).isFile()) {
      for (let written = 0; written < bytes.length;) written += writeSync(stdout.fd, bytes, written);
      return;
    }
    await new Promise<void>((resolve, reject) => {
      stdout.once("error", reject);
      stdout.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    throw new CannotRun(`The report could not be written: ${error instanceof Error ? error.message : "unknown error"}`);
  }
}

export function print(text: string): Promise<void> {
  const toEscape = (mark: string): string => `\x1b[${Object.values(STYLES)[mark.charCodeAt(0) - FIRST_MARK] ?? 0}m`;
  return write(hasColour() ? printable(text).replace(MARKS, toEscape) : printable(text));
}

/** `JSON.stringify` leaves some controls as they are. */
export function printJson(json: string): Promise<void> {
  return write(json.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`));
}
