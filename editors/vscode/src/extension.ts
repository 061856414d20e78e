import { dirname } from "node:path";
import { commands, window, workspace, type ExtensionContext, type LogOutputChannel, type TextDocument } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { createClient, LANGUAGES } from "./client.js";
import { findInstallation } from "./installation.js";
import { tellPlugin } from "./tsserver-plugin.js";

/** By the folder of the package. A copy that has no server has no client. */
const clients = new Map<string, LanguageClient | undefined>();
/** The folder of the package, by each home that a document was opened in. */
const homes = new Map<string, string>();

function announce(log: LogOutputChannel): void {
  const servedFolders = (): Record<string, boolean> =>
    Object.fromEntries(Array.from(homes, ([home, folder]) => [home, clients.get(folder)?.isRunning() ?? false]));
  tellPlugin(servedFolders).catch((error: unknown) => log.error("Cannot reach the tsserver plugin.", error));
}

function serve({ uri, languageId }: TextDocument, log: LogOutputChannel): void {
  if (uri.scheme !== "file" || !LANGUAGES.includes(languageId)) return;
  const installation = findInstallation(dirname(uri.fsPath));
  if (!installation) return;
  // Trust is given to the workspace's folders. A file from elsewhere must not start the code that lies beside it.
  const mustStart = !clients.has(installation.folder) && !!workspace.getWorkspaceFolder(uri);
  if (!mustStart && homes.get(installation.home) === installation.folder) return;
  homes.set(installation.home, installation.folder);
  if (mustStart) {
    const client = createClient(installation, log);
    clients.set(installation.folder, client);
    client?.onDidChangeState(() => announce(log));
    // The client shows the failure itself.
    client?.start().catch((error: unknown) => log.error("The language server did not start.", error));
  }
  announce(log);
}

export function activate({ subscriptions }: ExtensionContext): void {
  const log = window.createOutputChannel("secretally", { log: true });
  const serveAll = (): void => {
    for (const document of workspace.textDocuments) serve(document, log);
  };
  subscriptions.push(
    log,
    workspace.onDidOpenTextDocument((document) => serve(document, log)),
    // The package may have been installed since the document was opened.
    workspace.onDidSaveTextDocument(serveAll),
    window.onDidChangeActiveTextEditor(serveAll),
    commands.registerCommand("secretally.restart", async () => {
      await deactivate();
      serveAll();
      announce(log);
    }),
  );
  serveAll();
}

export async function deactivate(): Promise<void> {
  const stopping = [...clients.values()].flatMap((client) => client?.dispose() ?? []);
  clients.clear();
  homes.clear();
  await Promise.allSettled(stopping);
}
