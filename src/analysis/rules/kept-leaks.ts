// Keeps a project's leaks from one program to the next, for as long as no edit can have changed them.

import type { Finding, Related, Span } from "../findings/findings.js";
import type { Kinds, SourceFile } from "../compiler/compiler.js";
import { trustFix } from "../fixes/trust.js";
import { changeBetween, type Change } from "../leaks/edits/changes.js";
import { footprintOf, type Footprint } from "../leaks/edits/footprint.js";
import { isIrrelevant } from "../leaks/edits/relevance.js";
import type { Solver } from "../leaks/summaries/solver.js";
import type { Context } from "../program/context.js";

/** `trustName` is what its fix would add to `trust`. */
export type LeakFinding = Finding & { readonly trustName?: string | undefined };

type Kept<Item extends Span> = Omit<Item, "file" | "related" | "fix"> & { readonly fileName: string };

interface Solved {
  readonly texts: ReadonlyMap<string, string>;
  readonly footprint: Footprint;
  readonly findings: readonly (Kept<LeakFinding> & { readonly related: readonly Kept<Related>[] })[];
}

/** An editor has only a few projects in use at a time. */
const MAX_PROJECTS = 16;

/** By compiler, and then by project. */
const solved = new WeakMap<Kinds, Map<string, Solved>>();

/** Missing where nothing may be kept, as every statement has to be analysed. */
function projectOf({ compiler, unfiltered, options }: Context): string | undefined {
  return unfiltered ? undefined : compiler.settings() + JSON.stringify(options);
}

function withoutTree({ file, start, end, message }: Related): Kept<Related> {
  return { fileName: file.fileName, start, end, message };
}

export function keepLeaks(cx: Context, solver: Solver, findings: readonly LeakFinding[]): void {
  const { compiler, K } = cx;
  const [project, projects] = [projectOf(cx), solved.get(K) ?? new Map<string, Solved>()];
  if (project === undefined) return;
  projects.delete(project);
  solved.set(K, projects);
  projects.set(project, {
    texts: new Map(compiler.fileNames().map((fileName) => [fileName, compiler.textOf(fileName)])),
    footprint: footprintOf(cx, solver),
    findings: findings.map((finding) => {
      const { name, trustName, related = [] } = finding;
      return { ...withoutTree(finding), name, trustName, related: related.map(withoutTree) };
    }),
  });
  for (const oldest of [...projects.keys()].slice(0, -MAX_PROJECTS)) projects.delete(oldest);
}

/** The changes since a solution, by file. Missing if one of them may matter. */
function irrelevantChanges(cx: Context, { texts, footprint }: Solved): Map<string, Change> | undefined {
  const { compiler } = cx;
  const changes = new Map<string, Change>();
  if (compiler.fileNames().length !== texts.size) return undefined;
  for (const fileName of compiler.fileNames()) {
    const [before, after] = [texts.get(fileName), compiler.textOf(fileName)];
    if (before === after) continue;
    const file = compiler.isSource(fileName) ? compiler.sourceFile(fileName) : undefined;
    const change = before === undefined ? undefined : changeBetween(before, after);
    if (!file || !change || file.isDeclarationFile || !isIrrelevant(cx, file, change, footprint)) return undefined;
    changes.set(fileName, change);
  }
  return changes;
}

/** The leaks of the project's last solution, at their places in this program. Missing if they may have changed. */
export function keptLeaks(cx: Context): Finding[] | undefined {
  const last = solved.get(cx.K)?.get(projectOf(cx) ?? "");
  const changes = last && irrelevantChanges(cx, last);
  if (!last || !changes) return undefined;
  const moved = ({ fileName, start, end, message }: Kept<Related>): Related => {
    const { oldEnd = Infinity, shift = 0 } = changes.get(fileName) ?? {};
    const file = cx.compiler.sourceFile(fileName) as SourceFile;
    return { file, start: start < oldEnd ? start : start + shift, end: end <= oldEnd ? end : end + shift, message };
  };
  return last.findings.map(({ name, trustName, related, ...span }) => ({
    ...moved(span),
    name,
    related: related.map(moved),
    ...(trustName ? { fix: () => trustFix(cx, trustName) } : {}),
  }));
}
