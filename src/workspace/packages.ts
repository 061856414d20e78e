import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

/** The nearest file with this relative path, in a folder or above it. */
export function findUp(folder: string, relativePath: string): string | undefined {
  for (; !existsSync(join(folder, relativePath)); folder = dirname(folder)) {
    if (dirname(folder) === folder) return undefined;
  }
  return join(folder, relativePath);
}

export interface Installed {
  readonly manifestPath: string;
  readonly version: string;
  readonly major: number;
  readonly minor: number;
}

/** A package as the project in `folder` would load it. */
export function findInstalled(folder: string, name: string): Installed | undefined {
  const manifestPath = findUp(folder, join("node_modules", name, "package.json"));
  if (!manifestPath) return undefined;
  const { version } = JSON.parse(readFileSync(manifestPath, "utf8")) as { version: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return { manifestPath: realpathSync(manifestPath), version, major, minor };
}
