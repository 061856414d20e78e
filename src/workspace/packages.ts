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
  /** Not that of its folder, if it is installed under an alias. */
  readonly name: string | undefined;
  readonly version: string;
  readonly major: number;
  readonly minor: number;
}

/** A package as the project in `folder` would load it. */
export function findInstalled(folder: string, name: string): Installed | undefined {
  const manifestPath = findUp(folder, join("node_modules", name, "package.json"));
  if (!manifestPath) return undefined;
  const manifest = JSON.parse(readFileSync(manifestPath, "utf8")) as { name?: string; version: string };
  const { version } = manifest;
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return { manifestPath: realpathSync(manifestPath), name: manifest.name, version, major, minor };
}
