import type { Kinds, SourceFile } from "../../analysis/compiler/compiler.js";
import type { Change } from "../disk.js";
import type { Project } from "../project.js";
import type { ConfigParser } from "../tsconfig/parser.js";
import type { Config } from "../tsconfig/read.js";

/** One installed TypeScript, with the projects that are open in it. It never sees a tsconfig change. */
export interface Engine {
  readonly parser: ConfigParser;
  /** The syntax tree of a file that is in no project. */
  parseSource(fileName: string, text: string): { K: Kinds; file: SourceFile };
  /** The files that a tsconfig lists or includes. This builds no program. */
  rootsOf(config: Config): ReadonlySet<string>;
  /** The project as it is now, which is the same object until something changes. */
  open(config: Config): Project;
  /** Takes note of a change. The work is left to the next `open`. */
  notice(fileName: string, change: Change): void;
  release(configPath: string): void;
  close(): void;
}
