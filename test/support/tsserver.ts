import { spawn } from "node:child_process";

import type ts from "typescript";
import { onMessages } from "./framing.js";
import type { Project, Row } from "./project.js";

type Diagnostic = ts.server.protocol.Diagnostic;
type Position = ts.server.protocol.Location;
export type Change = ts.server.protocol.FileCodeEdits;

/** A real tsserver process. */
export class Server {
  readonly process;
  private seq = 0;
  private readonly waiting = new Map<number, (response: ts.server.protocol.Response) => void>();

  constructor(
    private readonly project: Pick<Project, "root" | "path" | "read" | "bin">,
    args: string[] = [],
    nodeArgs: string[] = [],
  ) {
    // The sandbox links to the compiler, which would look for plugins beside the link's target.
    const probe = ["--pluginProbeLocations", project.root];
    const command = [...nodeArgs, project.bin("tsserver"), "--disableAutomaticTypingAcquisition", ...probe, ...args];
    this.process = spawn(process.execPath, command, { cwd: project.root });
    onMessages(this.process.stdout, (message) => {
      const response = message as ts.server.protocol.Response;
      this.waiting.get(response.request_seq)?.(response);
      this.waiting.delete(response.request_seq);
    });
  }

  request<Body>(command: string, args: object) {
    const seq = ++this.seq;
    this.process.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    return new Promise<Body>((resolve, reject) => {
      this.waiting.set(seq, ({ success, body, message }) => {
        if (success) resolve(body as Body);
        else reject(new Error(message));
      });
    });
  }

  /** Opens a file, or replaces its text without saving it. */
  open(name: string, fileContent = this.project.read(name)) {
    return this.request("updateOpen", { openFiles: [{ file: this.project.path(name), fileContent }] });
  }

  diagnostics(name: string) {
    return this.request<Diagnostic[]>("semanticDiagnosticsSync", { file: this.project.path(name) });
  }

  async rows(name: string): Promise<Row[]> {
    const diagnostics = await this.diagnostics(name);
    return diagnostics.map(({ start, code = 0, text }) => ({
      file: name,
      line: start.line,
      column: start.offset,
      code,
      message: text,
    }));
  }

  /** The request arguments for the first place where `text` stands in a saved file. */
  at(name: string, text: string) {
    const lines = this.project.read(name).split(text)[0].split("\n");
    return { file: this.project.path(name), line: lines.length, offset: lines[lines.length - 1].length + 1 };
  }

  fixes(name: string, { start, end, code }: Diagnostic) {
    const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
    return this.request<ts.server.protocol.CodeFixAction[]>("getCodeFixes", {
      file: this.project.path(name),
      ...range,
      errorCodes: [code],
    });
  }

  stop() {
    this.process.kill();
  }
}

export function applyChanges(text: string, [{ textChanges }]: readonly Change[]) {
  const lines = text.split(/(?<=\n)/);
  const offsetOf = ({ line, offset }: Position) => lines.slice(0, line - 1).join("").length + offset - 1;
  return textChanges
    .toSorted((a, b) => offsetOf(a.start) - offsetOf(b.start))
    .reduceRight(
      (edited, { start, end, newText }) => edited.slice(0, offsetOf(start)) + newText + edited.slice(offsetOf(end)),
      text,
    );
}
