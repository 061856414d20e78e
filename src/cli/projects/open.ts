import { dirname } from "node:path";
import { CannotRun } from "../errors.js";
import { findInstalled } from "../packages.js";
import { projectConfigs } from "../tsconfig/read.js";
import { classicProjects } from "./classic.js";
import { nativeProjects } from "./native.js";
import type { Project } from "./project.js";

/** Opens a tsconfig and those that it references, one at a time, in the project's own TypeScript. */
export async function* openProjects(configPath: string): AsyncIterable<Project> {
  const configs = projectConfigs(configPath);
  const typescript = findInstalled(dirname(configPath), "typescript");
  if (!typescript) throw new CannotRun("TypeScript is not installed in this project. Run `npm install -D typescript`.");
  const release = typescript.major * 100 + typescript.minor;
  if (release < 505 || release === 700 || release >= 800) {
    throw new CannotRun(
      `Cannot use TypeScript ${typescript.version}, so nothing was checked. Install 5.5 to 6, or 7.1 or a later 7.`,
    );
  }
  yield* typescript.major < 7 ? classicProjects(typescript, configs) : nativeProjects(typescript, configs);
}
