// Finds changes by looking, because editors and bundlers watch too little, or nothing: a verdict also depends on files
// that are not open and that no bundle imports.

import { readdirSync, statSync, type Dirent, type Stats } from "node:fs";
import { posix } from "node:path";
import type { SourceFolders } from "./tsconfig/folders.js";

export type Change = "changed" | "created" | "deleted";

const MISSING = "";
/** Equal to no file's stamp. */
const UNSURE = "?";
const SOURCE = /\.(?:[cm]?[jt]sx?|json)$/;

interface Folder {
  stamp: string;
  /** The source files and folders in it; the name of a folder ends with a slash. */
  entries: ReadonlySet<string>;
  /** Set where the folders below count too. */
  readonly excluded: readonly string[] | undefined;
}

/** What cannot be reached cannot be read by the compiler either, which says so where it matters. */
function unlessUnreachable<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof Error && "code" in error) return undefined;
    throw error;
  }
}

const statOf = (path: string): Stats | undefined => unlessUnreachable(() => statSync(path, { throwIfNoEntry: false }));
const stampOf = (stats: Stats | undefined): string => (stats ? `${stats.mtimeMs} ${stats.size} ${stats.ino}` : MISSING);

const pathOf = (folder: string, entry: string): string => posix.join(folder, entry.replace(/\/$/, ""));

function entriesOf(folder: string): Set<string> {
  const all: Dirent[] = unlessUnreachable(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return new Set(
    all
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .flatMap((entry) => (entry.isDirectory() ? `${entry.name}/` : SOURCE.test(entry.name) ? entry.name : [])),
  );
}

/** Remembers the state of the files and folders that projects were made from. */
export class Disk {
  readonly files = new Map<string, string>();
  readonly folders = new Map<string, Folder>();

  /** Remembers a path that need not exist. Call it before reading, or say since when the file may have been read. */
  notePath(path: string, readSince = Infinity): void {
    if (this.files.has(path)) return;
    const stats = statOf(path);
    this.files.set(path, stats && stats.mtimeMs >= readSince ? UNSURE : stampOf(stats));
  }

  /** A new neighbour of a source file may be what one of its imports was missing. */
  noteSource(fileName: string, readSince: number): void {
    if (this.files.has(fileName)) return;
    this.notePath(fileName, readSince);
    if (!fileName.includes("/node_modules/")) this.noteFolder(posix.dirname(fileName), undefined);
  }

  noteSourceFolders({ included, excluded }: SourceFolders): void {
    for (const folder of included) this.noteFolder(folder, excluded);
  }

  /** What has changed since it was noted or last reported. */
  changes(): Map<string, Change> {
    const changes = new Map<string, Change>();
    for (const [path, before] of this.files) {
      const stamp = stampOf(statOf(path));
      if (stamp === before) continue;
      this.files.set(path, stamp);
      changes.set(path, stamp === MISSING ? "deleted" : before === MISSING ? "created" : "changed");
    }
    for (const [path, folder] of [...this.folders]) {
      const stamp = stampOf(statOf(path));
      if (stamp === folder.stamp) continue;
      const before = folder.entries;
      Object.assign(folder, { stamp, entries: entriesOf(path) });
      const compare = (some: ReadonlySet<string>, others: ReadonlySet<string>, change: Change): void => {
        for (const entry of some) {
          const child = pathOf(path, entry);
          if (!others.has(entry) && !folder.excluded?.includes(child)) changes.set(child, change);
        }
      };
      compare(before, folder.entries, "deleted");
      compare(folder.entries, before, "created");
      for (const created of this.noteFoldersIn(path, folder)) changes.set(created, "created");
    }
    return changes;
  }

  /** Gives the paths below the folder that were not known before. */
  private noteFolder(path: string, excluded: readonly string[] | undefined): string[] {
    const known = this.folders.get(path);
    // Projects that share a folder may exclude different parts of it.
    const shared = excluded && (known?.excluded?.filter((other) => excluded.includes(other)) ?? excluded);
    if (known && (!shared || shared.length === known.excluded?.length)) return [];
    const folder = { ...(known ?? { stamp: stampOf(statOf(path)), entries: entriesOf(path) }), excluded: shared };
    this.folders.set(path, folder);
    const found = known ? [] : Array.from(folder.entries, (entry) => pathOf(path, entry));
    return [...found, ...this.noteFoldersIn(path, folder)];
  }

  private noteFoldersIn(path: string, { entries, excluded }: Folder): string[] {
    if (!excluded) return [];
    return [...entries]
      .filter((entry) => entry.endsWith("/"))
      .map((entry) => pathOf(path, entry))
      .flatMap((child) => (excluded.includes(child) ? [] : this.noteFolder(child, excluded)));
  }
}
