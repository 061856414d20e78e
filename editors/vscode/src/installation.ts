import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Installation {
  /** The folder whose `node_modules` has the package. */
  readonly home: string;
  /** The package's own folder, behind any links. Several homes may share it. */
  readonly folder: string;
}

/** The copy of secretally that a file in `home` would import. */
export function findInstallation(home: string): Installation | undefined {
  const folder = join(home, "node_modules", "secretally");
  if (existsSync(join(folder, "package.json"))) return { home, folder: realpathSync(folder) };
  return dirname(home) === home ? undefined : findInstallation(dirname(home));
}
