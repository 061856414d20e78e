// The build replaces this file by a bundle, so that installing secretally does not install these.

export {
  CodeActionKind,
  createConnection,
  DiagnosticSeverity,
  ErrorCodes,
  InlayHintKind,
  LSPErrorCodes,
  MarkupKind,
  Message,
  MessageType,
  PortMessageReader,
  PortMessageWriter,
  PositionEncodingKind,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Diagnostic,
  type Position,
  type Range,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
export { TextDocument } from "vscode-languageserver-textdocument";
export { URI } from "vscode-uri";
