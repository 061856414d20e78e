import type { api } from "../../analysis/compiler/native.js";
import type { Change } from "../disk.js";
import type { Texts } from "../texts.js";

/** Keeps TypeScript 7's picture of the files up to date. */
export class Snapshots {
  /** A project stays usable until the next change, so these are kept until then. The last is the newest. */
  private readonly live: api.Snapshot[] = [];
  private readonly changes = new Map<string, Change>();
  private readonly projects = new Set<string>();
  private readonly released = new Set<string>();
  /** A snapshot cannot go back to the disk for a file that it was once given the text of. */
  private readonly sent = new Set<string>();

  constructor(
    private readonly client: api.API,
    private readonly texts: Texts,
  ) {
    for (const fileName of texts.unsaved.keys()) this.changes.set(fileName, "changed");
  }

  notice(fileName: string, change: Change): void {
    if (change !== "changed" || !this.changes.has(fileName)) this.changes.set(fileName, change);
  }

  release(configPath: string): void {
    if (this.projects.delete(configPath)) this.released.add(configPath);
  }

  /** The current snapshot, in which a project is open and up to date. */
  withProject(configPath: string): api.Snapshot {
    const base = this.live.at(-1);
    const known = this.projects.has(configPath) ? base?.getConfiguredProject(configPath) : undefined;
    if (base && known && !known.dirty && !this.changes.size) return base;
    const isOutdated = this.changes.size > 0 || !this.projects.size;
    const isOpen = this.projects.has(configPath) || this.released.delete(configPath);
    if (!isOpen && this.texts.unsaved.has(configPath)) this.notice(configPath, "created");
    const id = base?.getConfiguredProject(configPath)?.id;
    const request: api.CreateSnapshotParams = {
      ...this.describeChanges(),
      openProjects: isOpen ? [] : [configPath],
      closeProjects: [...this.released],
      ensurePrograms: id === undefined ? [] : [id],
    };
    const snapshot = base ? base.update(request) : this.client.createSnapshot(request);
    if (isOutdated) for (const old of this.live.splice(0)) if (old !== snapshot) old.dispose();
    this.live.push(snapshot);
    this.projects.add(configPath);
    this.released.clear();
    this.changes.clear();
    return snapshot;
  }

  private describeChanges(): api.CreateSnapshotParams {
    const fileNotifications: Record<Change, string[]> = { changed: [], created: [], deleted: [] };
    const files: Record<string, string> = {};
    const removedPaths: string[] = [];
    for (const [fileName, change] of this.changes) {
      if (this.texts.unsaved.has(fileName)) this.sent.add(fileName);
      const text = this.sent.has(fileName) ? this.texts.textOf(fileName) : undefined;
      if (text !== undefined) files[fileName] = text;
      else if (this.sent.has(fileName)) removedPaths.push(fileName);
      else fileNotifications[change].push(fileName);
    }
    const hasLayer = removedPaths.length > 0 || Object.keys(files).length > 0;
    return { fileNotifications, fileSystem: hasLayer ? { kind: "layer", files, removedPaths } : undefined };
  }
}
