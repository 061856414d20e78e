import { isRecord } from "../analysis/findings/options.js";

/**
 * Whether the language server reports on a file already. The VS Code extension configures the plugin with
 * `servedFolders`, which says for each folder whether a server runs for it. The innermost folder counts.
 */
export function isServed(configuration: unknown, fileName: string, toPath: (path: string) => string): boolean {
  const folders = isRecord(configuration) ? configuration.servedFolders : undefined;
  const [innermost] = Object.entries(isRecord(folders) ? folders : {})
    .filter(([folder]) => toPath(fileName).startsWith(toPath(folder).replace(/\/?$/, "/")))
    .sort(([a], [b]) => b.length - a.length);
  return innermost?.[1] === true;
}
