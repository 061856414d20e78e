import { dirname, join } from "node:path";
import { CannotRun } from "../workspace/errors.js";
import { findInstalled } from "../workspace/packages.js";
import { toFileName } from "../workspace/paths.js";
import { Workspace, type Located } from "../workspace/workspace.js";
import { OpenFiles, pathOf, Ruler } from "./documents.js";
import { PACKAGE_FOLDER } from "./installation.js";
import type { TextDocument } from "./libraries.js";

const SOURCE = /\.[cm]?[jt]sx?$/;

/** An open document in its project. */
export interface Opened extends Located {
  readonly ruler: Ruler;
  readonly files: OpenFiles;
}

/** The work was given up, as the client has said something that may make it needless. */
export class Interrupted extends Error {}

/** The editor's documents, laid over the projects that they belong to. */
export class Session {
  readonly workspace = new Workspace();
  /** Set by a client that runs a server for each installed copy of the package. */
  ownFilesOnly = false;
  private readonly files = new OpenFiles();

  /** Tells whether the text differs from what was there. */
  update(document: TextDocument): boolean {
    const path = pathOf(document.uri);
    if (!path) return false;
    this.files.add(path, document);
    return this.workspace.setText(path, document.getText());
  }

  close(document: TextDocument): boolean {
    const path = pathOf(document.uri);
    this.files.delete(document);
    return !!path && this.workspace.setText(path, undefined);
  }

  /** Whether a document gets a verdict. Others, such as a tsconfig, only lend their text. */
  isChecked({ uri, languageId }: TextDocument): boolean {
    const path = pathOf(uri);
    if (!path) return languageId.startsWith("typescript") || languageId.startsWith("javascript");
    if (!SOURCE.test(path) || toFileName(path).includes("/node_modules/")) return false;
    return (
      !this.ownFilesOnly ||
      findInstalled(dirname(path), "secretally")?.manifestPath === join(PACKAGE_FOLDER, "package.json")
    );
  }

  /** Answers a question about a document. It throws `Interrupted` once `isUnwanted` says so. */
  async ask<Answer>(
    document: TextDocument,
    isUnwanted: () => boolean,
    answer: (opened: Opened) => Answer,
  ): Promise<Answer> {
    const check = (): void => {
      if (isUnwanted()) throw new Interrupted();
    };
    const located = await this.locate(document).catch((error: unknown) => {
      if (error instanceof CannotRun) throw error;
      // The compiler's process may have died.
      this.workspace.close();
      return this.locate(document);
    });
    located.project.cx.cancellation = { check, threw: (error) => error instanceof Interrupted };
    check();
    return answer({ ...located, ruler: new Ruler(document), files: this.files });
  }

  private async locate({ uri }: TextDocument): Promise<Located> {
    const path = pathOf(uri);
    if (!path) throw new CannotRun("It is not on disk, so it belongs to no project. Save it in one.");
    const configPaths = this.workspace.configsAbove(path);
    const [nearest] = configPaths;
    if (!nearest) throw new CannotRun("There is no tsconfig.json beside it or above. Make one with `npx tsc --init`.");
    const located = (await this.workspace.locate(path, configPaths)) ?? (await this.workspace.adopt(path, nearest));
    if (!located) throw new CannotRun("TypeScript did not read it.");
    return located;
  }
}
