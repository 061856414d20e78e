import { isFile } from "./tsconfig/read.js";
import { readTextFile, type TextFile } from "./tsconfig/text.js";

/** The files on disk, with unsaved text laid over them. */
export class Texts {
  readonly unsaved = new Map<string, string>();

  /** Undefined where there is no such file. */
  textOf(fileName: string): string | undefined {
    return this.unsaved.get(fileName) ?? (isFile(fileName) ? readTextFile(fileName).text : undefined);
  }

  read(fileName: string): TextFile {
    const text = this.unsaved.get(fileName);
    return text === undefined ? readTextFile(fileName) : { text, encode: (changed) => Buffer.from(changed) };
  }
}
