import type { MessagePort } from "node:worker_threads";
import { isRecord } from "../analysis/findings/options.js";
import { VERSION } from "../manifest/version.js";
import { watchDisk } from "./disk-watch.js";
import type { Inbox } from "./inbox.js";
import {
  CodeActionKind,
  createConnection,
  PortMessageReader,
  PortMessageWriter,
  PositionEncodingKind,
  TextDocument,
  TextDocuments,
  TextDocumentSyncKind,
  type ServerCapabilities,
} from "./libraries.js";
import { Publisher } from "./publisher.js";
import { answerRequests } from "./requests.js";
import { Session } from "./session.js";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: PositionEncodingKind.UTF16,
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] },
};

export function serve(port: MessagePort, inbox: Inbox): void {
  const connection = createConnection(new PortMessageReader(port), new PortMessageWriter(port), {
    messageStrategy: {
      handleMessage(message, next) {
        inbox.handled(message);
        publisher.resume();
        return next(message);
      },
    },
  });
  const documents = new TextDocuments(TextDocument);
  const session = new Session();
  const publisher = new Publisher(connection, documents, session, inbox);
  let canRefreshHints = false;
  const onChange = (): void => {
    publisher.doubtAll();
    if (!canRefreshHints) return;
    connection.languages.inlayHint.refresh().catch(() => (canRefreshHints = false));
  };
  const lookAtDisk = watchDisk(session.workspace, () => documents.keys().length > 0, onChange);

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const options: unknown = initializationOptions;
    session.ownFilesOnly = isRecord(options) && options.ownFilesOnly === true;
    canRefreshHints = capabilities.workspace?.inlayHint?.refreshSupport ?? false;
    return { capabilities: CAPABILITIES, serverInfo: { name: "secretally", version: VERSION } };
  });
  connection.onShutdown(() => session.workspace.close());
  connection.onDidChangeWatchedFiles(lookAtDisk);
  documents.onDidOpen(lookAtDisk);
  documents.onDidSave(lookAtDisk);
  documents.onDidChangeContent(({ document }) => {
    if (session.update(document)) publisher.doubtAll();
    publisher.hurry(document.uri);
  });
  documents.onDidClose(({ document }) => {
    if (session.close(document)) onChange();
    void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
  answerRequests(connection, documents, session, inbox);
  documents.listen(connection);
  connection.listen();
}
