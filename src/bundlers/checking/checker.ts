import { REIFIED, topicsOf } from "../../analysis/reach/reach.js";
import { joinVariables, variablesOf, type Variables } from "../../scan/variables.js";
import { CannotRun } from "../../workspace/errors.js";
import { startOfFile, type Problem, type Project } from "../../workspace/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { fillsOf, type Fill } from "../filling/fills.js";
import type { Options } from "../options.js";
import { failureAt, unreadableCodeIn, unresolvedImportsIn } from "./failures.js";
import { Finder } from "./finder.js";
import type { Module } from "./modules.js";
import type { Loaded } from "./output.js";
import { problemsBehind } from "./problems.js";

/** All that a host needs to know of a module. It is plain data, and so outlives the project that it came from. */
export interface Review {
  readonly path: string;
  /** The text that was checked. */
  readonly text: string;
  readonly fills: readonly Fill[];
  /** In the module, or in what it imports. */
  readonly problems: readonly Problem[];
  /** Files whose change may change the review, less those that a review since the last `refresh` has named. */
  readonly inputs: readonly string[];
}

/** Answers a bundler's questions one at a time, since answering one may retire the project of another. */
export class Checker {
  /** Counts the changes that `refresh` has found. */
  version = 0;
  private readonly workspace = new Workspace();
  private readonly finder: Finder;
  private readonly named = new Set<string>();
  /** A broken tsconfig is one problem, however many modules meet it. */
  private readonly failures = new Map<string, Problem>();
  /** Of the projects in `seen`, each of which may be retired before the build ends. */
  private variables: Variables[] = [];
  private seen = new WeakSet<Project>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(root: string, options: Options) {
    this.finder = new Finder(this.workspace, root, options);
  }

  /** Catches up with the disk. */
  refresh(): Promise<void> {
    return this.inTurn(() => {
      this.named.clear();
      this.seen = new WeakSet();
      this.variables = [];
      if (!this.workspace.refresh()) return;
      this.finder.forget();
      this.failures.clear();
      this.version++;
    });
  }

  /** `code` is only looked at where the module is no script. */
  async review({ path, isScript }: Module, code = ""): Promise<Review> {
    const nothing = { path, text: code, fills: [], inputs: [] };
    if (!isScript) return { ...nothing, problems: unreadableCodeIn(path, code) };
    return this.inTurn(async () => {
      try {
        const { project, fileName } = await this.finder.find(path);
        const { cx } = project;
        const problems = [...unresolvedImportsIn(cx, fileName), ...problemsBehind(project, fileName)];
        const inputs = this.seen.has(project) ? [] : this.newInputs();
        if (!this.seen.has(project)) this.variables.push(variablesOf(cx));
        this.seen.add(project);
        const file = topicsOf(cx, fileName) & REIFIED ? cx.compiler.sourceFile(fileName) : undefined;
        const text = file?.text ?? cx.compiler.textOf(fileName);
        return { path, text, fills: file ? fillsOf(cx, file) : [], problems, inputs };
      } catch (error) {
        if (!(error instanceof CannotRun)) throw error;
        const failure = this.failures.get(error.message) ?? failureAt(startOfFile(path), error.message);
        this.failures.set(error.message, failure);
        return { ...nothing, problems: [failure], inputs: this.newInputs() };
      }
    });
  }

  /** What to scan the output for. Ask after the reviews of a build, and before `close`. */
  loaded(): Promise<Loaded> {
    return this.inTurn(async () => {
      try {
        const others = (await this.finder.siblings()).map(({ cx }) => variablesOf(cx));
        return { variables: joinVariables([...this.variables, ...others]) };
      } catch (error) {
        if (!(error instanceof CannotRun)) throw error;
        const variables = joinVariables(this.variables);
        return this.failures.has(error.message) ? { variables } : { variables, failure: error.message };
      }
    });
  }

  /** Frees the compilers, which the next review starts again. */
  close(): Promise<void> {
    return this.inTurn(() => {
      this.finder.forget();
      this.workspace.close();
    });
  }

  private newInputs(): string[] {
    const inputs = this.workspace.inputs().files.filter((path) => !this.named.has(path));
    for (const path of inputs) this.named.add(path);
    return inputs;
  }

  private inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(work, work);
    this.queue = result;
    return result;
  }
}
