import { extensions } from "vscode";

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, configuration: object): void } | undefined;
}

/** Tells the tsserver plugin, if it runs too, in which folders to leave the reporting to a language server. */
export async function tellPlugin(servedFolders: () => Record<string, boolean>): Promise<void> {
  const typescript = extensions.getExtension<TypeScriptExtension | undefined>("vscode.typescript-language-features");
  const api = (await typescript?.activate())?.getAPI(0);
  api?.configurePlugin("secretally/lsp", { servedFolders: servedFolders() });
}
