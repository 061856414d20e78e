import type { Import } from "../../analysis/compiler/compiler.js";
import type { Texts } from "../texts.js";

/** What is known of a project's files from one program to the next, so that an edit costs no look at the others. */
export class FileMemory {
  readonly imports = new Map<string, Import[]>();
  private readonly read = new Map<string, string>();
  private readonly changed = new Set<string>();
  private fileNames: readonly string[] = [];

  constructor(private readonly texts: Texts) {}

  readonly textOf = (fileName: string): string => {
    let text = this.read.get(fileName);
    if (text === undefined) this.read.set(fileName, (text = this.texts.textOf(fileName) ?? ""));
    return text;
  };

  forget(fileName: string): void {
    this.read.delete(fileName);
    this.changed.add(fileName);
  }

  /** Drops the imports that may not hold in a new program, which has these files. */
  moveOnTo(fileNames: readonly string[]): void {
    // With other files in the program, another copy of a package may be the one that counts.
    const isSame =
      fileNames.length === this.fileNames.length && fileNames.every((name, index) => name === this.fileNames[index]);
    if (!isSame) this.imports.clear();
    for (const fileName of this.changed) this.imports.delete(fileName);
    this.changed.clear();
    this.fileNames = fileNames;
  }
}
