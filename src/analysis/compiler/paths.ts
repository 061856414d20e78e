import { existsSync, realpathSync } from "node:fs";

const IN_PACKAGE = /[\\/]node_modules[\\/]/;

export function isDeclarationPath(fileName: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(fileName);
}

/** Whether a file was installed with a package. A workspace's package is only linked, which `preserveSymlinks` hides. */
export function isInstalled(fileName: string): boolean {
  return IN_PACKAGE.test(fileName) && (!existsSync(fileName) || IN_PACKAGE.test(realpathSync(fileName)));
}
