import { isAbsolute } from "node:path";
import type { Range } from "../analysis/findings/findings.js";
import { namesOf } from "../workspace/paths.js";
import { TextDocument, URI, type Position, type Range as ProtocolRange } from "./libraries.js";

const BOM = "\uFEFF";

export function pathOf(uri: string): string | undefined {
  const { scheme, fsPath, path } = URI.parse(uri);
  if (scheme !== "file") return undefined;
  // Only on Windows is `/c:/` a drive.
  return isAbsolute(fsPath) ? fsPath : path;
}

/** Turns the compiler's offsets, which leave out a byte-order mark, into the client's positions and back. */
export class Ruler {
  private readonly shift: number;

  constructor(private readonly document: TextDocument) {
    const start = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
    this.shift = document.getText(start) === BOM ? 1 : 0;
  }

  get uri(): string {
    return this.document.uri;
  }

  position(offset: number): Position {
    return this.document.positionAt(offset + this.shift);
  }

  range({ start, end }: Range): ProtocolRange {
    return { start: this.position(start), end: this.position(end) };
  }

  offset(position: Position): number {
    return Math.max(0, this.document.offsetAt(position) - this.shift);
  }

  offsets({ start, end }: ProtocolRange): Range {
    return { start: this.offset(start), end: this.offset(end) };
  }
}

/** The open documents by the compilers' names, so that a client gets each URI back as it spelled it. */
export class OpenFiles {
  private readonly byName = new Map<string, TextDocument>();

  add(path: string, document: TextDocument): void {
    for (const name of namesOf(path)) this.byName.set(name, document);
  }

  delete({ uri }: TextDocument): void {
    for (const [name, document] of this.byName) if (document.uri === uri) this.byName.delete(name);
  }

  textOf(fileName: string): string | undefined {
    return this.byName.get(fileName)?.getText();
  }

  /** For a file that is not open, `read` gives the text. */
  rulerOf(fileName: string, read: () => string): Ruler {
    return new Ruler(this.byName.get(fileName) ?? TextDocument.create(URI.file(fileName).toString(), "", 0, read()));
  }
}
