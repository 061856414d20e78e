// The packages of a workspace that a program sees only through their built declarations.

import { realpathSync } from "node:fs";
import { dirname, posix } from "node:path";
import { parse } from "jsonc-parser";
import { isDeclarationPath, isInstalled } from "../../analysis/compiler/paths.js";
import { isRecord, isTrustedName } from "../../analysis/findings/options.js";
import type { Context } from "../../analysis/program/context.js";
import { foldersAbove } from "../configs.js";
import { toFileName } from "../paths.js";
import { isFile } from "../tsconfig/read.js";
import { readTextFile } from "../tsconfig/text.js";

export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly manifest: Record<string, unknown>;
}

/** A declaration file through which other packages import one. */
export interface Link {
  /** As the program knows it. */
  readonly fileName: string;
  readonly realPath: string;
  readonly package: Package;
  /** Whether it is imported by the package's name. Generated code in a project may have a manifest too. */
  readonly isNamed: boolean;
}

export class Links {
  /** By file. None for one that is installed, which most are, and finding that out takes a look at the disk. */
  private readonly packages = new Map<string, Package | undefined>();

  /** Leaves out what `trust` names: a package that is trusted is not looked into. */
  in({ compiler, options }: Context): Link[] {
    const local = compiler.fileNames().filter((name) => !isDeclarationPath(name) || this.packageOf(name));
    const built = new Set(local.filter((name) => isDeclarationPath(name) && !compiler.isOwn(name)));
    const links = new Map<string, Link>();
    for (const importer of built.size ? local : []) {
      for (const { specifier, fileName } of compiler.importsOf(importer)) {
        const owner = built.has(fileName) ? this.packageOf(fileName) : undefined;
        if (!owner || isTrustedName(options, owner.name) || links.get(fileName)?.isNamed) continue;
        const isNamed = `${specifier}/`.startsWith(`${owner.name}/`);
        if (isNamed || owner.folder !== this.packageOf(importer)?.folder)
          links.set(fileName, { fileName, realPath: realPathOf(fileName), package: owner, isNamed });
      }
    }
    return [...links.values()];
  }

  packageOf(fileName: string): Package | undefined {
    if (!this.packages.has(fileName)) {
      const found = isInstalled(fileName) ? undefined : packageAbove(realPathOf(fileName));
      this.packages.set(fileName, found?.name === "secretally" ? undefined : found);
    }
    return this.packages.get(fileName);
  }
}

function realPathOf(fileName: string): string {
  return isFile(fileName) ? toFileName(realpathSync(fileName)) : fileName;
}

/** A manifest without a name, as in `dist/esm`, only sets the kind of its modules. */
function packageAbove(fileName: string): Package | undefined {
  for (const path of foldersAbove(fileName).map((folder) => posix.join(folder, "package.json"))) {
    const manifest: unknown = isFile(path) ? parse(readTextFile(path).text) : undefined;
    if (isRecord(manifest) && typeof manifest.name === "string")
      return { name: manifest.name, folder: dirname(path), manifest };
  }
  return undefined;
}
