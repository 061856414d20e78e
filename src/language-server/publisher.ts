import { diagnosticsOf, failureDiagnostic, toProtocol } from "./diagnostics.js";
import type { Inbox } from "./inbox.js";
import type { Connection, Diagnostic, TextDocument, TextDocuments } from "./libraries.js";
import { Interrupted, type Session } from "./session.js";

/** While the user types, only the edited document is checked. The others follow after a pause this long. */
const PAUSE_MS = 150;

/** Decides when each open document is checked, and publishes the result. */
export class Publisher {
  /** The documents whose published verdict may be out of date. */
  private readonly stale = new Set<string>();
  private edited: string | undefined;
  private pause: NodeJS.Timeout | undefined;
  private isRunning = false;

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly session: Session,
    private readonly inbox: Inbox,
  ) {}

  /** A verdict can depend on any file, imported or not, so any change puts all of them in doubt. */
  doubtAll(): void {
    for (const uri of this.documents.keys()) this.stale.add(uri);
    this.resume();
  }

  /** Puts a document first in line. */
  hurry(uri: string): void {
    this.stale.add(uri);
    this.edited = uri;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.edited = undefined;
      this.resume();
    }, PAUSE_MS);
    this.resume();
  }

  /** Checks one document in each turn of the event loop, so that requests get their turns between. */
  resume(): void {
    if (this.isRunning) return;
    this.isRunning = true;
    setImmediate(() => {
      void this.publishNext().then((didWork) => {
        this.isRunning = false;
        if (didWork) this.resume();
      });
    });
  }

  private async publishNext(): Promise<boolean> {
    const [oldest] = this.stale;
    const uri = this.edited ?? oldest;
    if (uri === undefined || this.inbox.hasEdits() || !this.stale.delete(uri)) return false;
    const document = this.documents.get(uri);
    if (!document) return true;
    const { version } = document;
    const diagnostics = await this.verdictOn(document);
    // While a compiler is loaded, the document may be changed or closed.
    if (diagnostics && !this.stale.has(uri) && this.documents.get(uri) === document)
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    return true;
  }

  private async verdictOn(document: TextDocument): Promise<Diagnostic[] | undefined> {
    try {
      if (!this.session.isChecked(document)) return undefined;
      return await this.session.ask(
        document,
        () => this.inbox.hasEdits(),
        (opened) => diagnosticsOf(opened).map((diagnostic) => toProtocol(opened, diagnostic)),
      );
    } catch (error) {
      if (!(error instanceof Interrupted)) return [failureDiagnostic(error)];
      this.stale.add(document.uri);
      return undefined;
    }
  }
}
