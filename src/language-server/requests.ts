import { setTimeout as sleep } from "node:timers/promises";
import { hintsIn, hoverText } from "../analysis/session/descriptions.js";
import { CannotRun } from "../workspace/errors.js";
import { codeActions } from "./code-actions.js";
import { describeFailure } from "./failure.js";
import type { Inbox } from "./inbox.js";
import {
  InlayHintKind,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  type CancellationToken,
  type Connection,
  type TextDocument,
  type TextDocumentIdentifier,
  type TextDocuments,
} from "./libraries.js";
import { Interrupted, type Opened, type Session } from "./session.js";

/** Answers hovers, inlay hints and code actions. */
export function answerRequests(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  session: Session,
  inbox: Inbox,
): void {
  const handler =
    <Params extends { textDocument: TextDocumentIdentifier }, Answer>(
      answer: (opened: Opened, params: Params) => Answer,
    ) =>
    async (params: Params, token: CancellationToken): Promise<Answer | null> => {
      const document = documents.get(params.textDocument.uri);
      if (!document || !session.isChecked(document)) return null;
      const { version } = document;
      for (;;) {
        if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
        if (document.version !== version) throw new ResponseError(LSPErrorCodes.ContentModified, "The text changed.");
        const seen = inbox.cancellations();
        const isUnwanted = (): boolean =>
          inbox.cancellations() !== seen || token.isCancellationRequested || document.version !== version;
        try {
          return await session.ask(document, isUnwanted, (opened) => answer(opened, params));
        } catch (error) {
          // The document's diagnostics say why it is not checked; each hover need not.
          if (error instanceof CannotRun) return null;
          if (!(error instanceof Interrupted))
            throw new ResponseError(LSPErrorCodes.RequestFailed, describeFailure(error));
          // Only the event loop can tell which request was cancelled.
          await sleep(1);
        }
      }
    };

  connection.onHover(
    handler(({ project, file, ruler }, { position }) => {
      const value = hoverText(project.cx, file, ruler.offset(position));
      return value === undefined ? null : { contents: { kind: MarkupKind.Markdown, value } };
    }),
  );
  connection.languages.inlayHint.on(
    handler(({ project, file, ruler }, { range }) =>
      hintsIn(project.cx, file, ruler.offsets(range)).map(({ position, text }) => ({
        position: ruler.position(position),
        label: text,
        kind: InlayHintKind.Type,
        paddingLeft: true,
      })),
    ),
  );
  connection.onCodeAction(handler(codeActions));
}
