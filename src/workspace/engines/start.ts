import { CannotRun } from "../errors.js";
import { addCommand } from "../package-manager.js";
import { findInstalled, type Installed } from "../packages.js";
import type { Texts } from "../texts.js";
import { ClassicEngine } from "./classic.js";
import type { Engine } from "./engine.js";
import { loadNative, NativeEngine } from "./native.js";

/** The TypeScript of the project in `folder`, if it is one that can be used. */
export function findTypeScript(folder: string): Installed {
  const typescript = findInstalled(folder, "typescript");
  if (!typescript)
    throw new CannotRun(`TypeScript is not installed in this project. Run \`${addCommand(folder, "-D typescript")}\`.`);
  const release = typescript.major * 100 + typescript.minor;
  if (release < 505 || release === 700 || release >= 800) {
    throw new CannotRun(
      `Cannot use TypeScript ${typescript.version}, so nothing was checked. Install 5.5 to 6, or 7.1 or a later 7.`,
    );
  }
  return typescript;
}

/** Loading is the only step that must be waited for, so it stands apart from starting. */
export async function loadEngine(typescript: Installed): Promise<(texts: Texts) => Engine> {
  if (typescript.major < 7) return (texts) => new ClassicEngine(typescript, texts);
  const connect = await loadNative(typescript);
  return (texts) => new NativeEngine(connect(), texts);
}
