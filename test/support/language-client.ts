import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { CodeAction, Diagnostic, Position, PublishDiagnosticsParams, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { onMessages } from "./framing.js";
import type { Project, Row } from "./project.js";

interface Incoming {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string };
}

/** A client for a real language server process, by default ours. */
export class Client {
  readonly process;
  readonly published = new Map<string, PublishDiagnosticsParams>();
  readonly shown: string[] = [];
  readonly exited: Promise<number | null>;
  lastId = 0;
  private readonly documents = new Map<string, TextDocument>();
  private readonly listeners = new Set<(message: Incoming) => void>();

  constructor(
    private readonly project: Project,
    command = [process.execPath, project.bin("secretally"), "lsp", "--stdio"],
  ) {
    this.process = spawn(command[0], command.slice(1), { cwd: project.root });
    this.exited = new Promise((resolve) => this.process.on("close", resolve));
    onMessages(this.process.stdout, (received) => {
      const message = received as Incoming;
      if (message.method && message.id !== undefined) this.send({ id: message.id, result: null });
      if (message.method === "window/showMessage") this.shown.push((message.params as { message: string }).message);
      if (message.method === "textDocument/publishDiagnostics") {
        const params = message.params as PublishDiagnosticsParams;
        this.published.set(params.uri, params);
      }
      for (const listener of this.listeners) listener(message);
    });
  }

  async initialize(params: object = {}) {
    const rootUri = pathToFileURL(this.project.root).href;
    await this.request("initialize", { processId: null, rootUri, capabilities: {}, ...params });
    this.notify("initialized", {});
    return this;
  }

  /** A name is a path in the project, or a URI as it is to be sent. */
  uri(name: string) {
    return /^\w+:/.test(name) ? name : pathToFileURL(this.project.path(name)).href;
  }

  notify(method: string, params?: object) {
    this.send({ method, params });
  }

  async request<Result>(method: string, params?: object) {
    const id = ++this.lastId;
    this.send({ id, method, params });
    const { result, error } = await this.until((message) => message.id === id && !message.method);
    if (error) throw Object.assign(new Error(error.message), error);
    return result as Result;
  }

  /** A request about a document. */
  ask<Result>(method: string, name: string, params: object = {}) {
    return this.request<Result>(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** Opens a document, or replaces its text without saving it. */
  open(name: string, text = this.project.read(name)) {
    const uri = this.uri(name);
    if (this.documents.has(uri)) return this.change(name, { text });
    this.documents.set(uri, TextDocument.create(uri, "typescript", 1, text));
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "typescript", version: 1, text } });
  }

  change(name: string, change: { text: string } | { text: string; range: Range }) {
    const document = this.document(name);
    TextDocument.update(document, [change], document.version + 1);
    const { uri, version } = document;
    this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [change] });
  }

  close(name: string) {
    this.documents.delete(this.uri(name));
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  document(name: string) {
    const document = this.documents.get(this.uri(name));
    if (!document) throw new Error(`${name} is not open.`);
    return document;
  }

  positionOf(name: string, text: string): Position {
    return this.document(name).positionAt(this.document(name).getText().indexOf(text));
  }

  /** Waits for the diagnostics of the document's current version. */
  async diagnostics(name: string): Promise<Diagnostic[]> {
    const { uri, version } = this.document(name);
    const isCurrent = () => this.published.get(uri)?.version === version;
    if (!isCurrent()) await this.until(isCurrent);
    return this.published.get(uri)?.diagnostics ?? [];
  }

  async rows(name: string): Promise<Row[]> {
    return (await this.diagnostics(name)).map(({ range: { start }, code, message }) => ({
      file: name,
      line: start.line + 1,
      column: start.character + 1,
      code: Number(code),
      message: String(message),
    }));
  }

  actions(name: string, range: Range, only?: string[]) {
    return this.ask<CodeAction[]>("codeAction", name, { range, context: { diagnostics: [], only } });
  }

  /** Applies an action as an editor does: to the open documents, unsaved. */
  apply({ edit }: CodeAction) {
    for (const [uri, edits] of Object.entries(edit?.changes ?? {})) {
      if (!this.documents.has(uri)) this.open(uri, readFileSync(new URL(uri), "utf8"));
      this.open(uri, TextDocument.applyEdits(this.document(uri), edits));
    }
  }

  stop() {
    this.process.kill();
  }

  private send(message: object) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  private until(isAwaited: (message: Incoming) => boolean) {
    return new Promise<Incoming>((resolve, reject) => {
      const fail = () => reject(new Error(`The server ended: ${String(this.process.stderr.read())}`));
      const listener = (message: Incoming) => {
        if (!isAwaited(message)) return;
        this.listeners.delete(listener);
        this.process.off("close", fail);
        resolve(message);
      };
      this.listeners.add(listener);
      this.process.once("close", fail);
    });
  }
}
