import { existsSync } from "node:fs";
import { join } from "node:path";
import { window, type LogOutputChannel } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import type { Installation } from "./installation.js";

export const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

/** A client for an installation's server. It is not started yet. */
export function createClient({ home, folder }: Installation, log: LogOutputChannel): LanguageClient | undefined {
  if (!existsSync(join(folder, "dist", "language-server"))) {
    void window.showWarningMessage(`The secretally in ${home} has no language server. Upgrade it.`);
    return undefined;
  }
  const server = {
    // VS Code's own Node, as the user's may not be on its path.
    command: process.execPath,
    args: [join(folder, "dist", "cli", "main.js"), "lsp", "--stdio"],
    options: { cwd: home, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
  return new LanguageClient("secretally", "secretally", server, {
    documentSelector: [
      ...LANGUAGES.map((language) => ({ scheme: "file", language })),
      // So that a fix that edits a tsconfig counts before it is saved.
      { scheme: "file", pattern: "**/{tsconfig,jsconfig}*.json" },
    ],
    // Each server gets all unsaved text, but reports only on the files that import its copy of the package.
    initializationOptions: { ownFilesOnly: true },
    diagnosticCollectionName: "secretally",
    outputChannel: log,
  });
}
