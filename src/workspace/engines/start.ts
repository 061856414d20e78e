import { dirname } from "node:path";
import { CannotRun } from "../errors.js";
import { addCommand } from "../package-manager.js";
import { findInstalled, type Installed } from "../packages.js";
import type { Texts } from "../texts.js";
import { ClassicEngine } from "./classic.js";
import type { Engine } from "./engine.js";
import { loadNative, NativeEngine } from "./native.js";

export const SIX = "@typescript/typescript6";

export interface Usable extends Installed {
  /** Whether it only checks, while the project is built by TypeScript 7. */
  readonly isBeside?: boolean;
}

export function isApiless({ major, minor }: Installed): boolean {
  return major === 7 && minor === 0;
}

export function installSix(folder: string): string {
  return `Run \`${addCommand(folder, `-D ${SIX}`)}\` to install TypeScript 6 beside it, or update to 7.1 or later.`;
}

function sixBeside(folder: string, { version }: Installed): Usable {
  const wrapper = findInstalled(folder, SIX);
  if (!wrapper)
    throw new CannotRun(
      `Cannot use TypeScript ${version}, so nothing was checked: it has no API. ${installSix(folder)}`,
    );
  // The package only passes on this one, which has a version of its own.
  return { ...(findInstalled(dirname(wrapper.manifestPath), "@typescript/old") ?? wrapper), isBeside: true };
}

/** The TypeScript that checks the project in `folder`, if there is one that can be used. */
export function findTypeScript(folder: string): Usable {
  const typescript = findInstalled(folder, "typescript");
  if (!typescript)
    throw new CannotRun(`TypeScript is not installed in this project. Run \`${addCommand(folder, "-D typescript")}\`.`);
  if (isApiless(typescript)) return sixBeside(folder, typescript);
  const release = typescript.major * 100 + typescript.minor;
  if (release < 505 || release >= 800) {
    throw new CannotRun(
      `Cannot use TypeScript ${typescript.version}, so nothing was checked. Install 5.5 to 6, or 7.1 or a later 7.`,
    );
  }
  return typescript;
}

/** Loading is the only step that must be waited for, so it stands apart from starting. */
export async function loadEngine(typescript: Usable): Promise<(texts: Texts) => Engine> {
  if (typescript.major < 7) return (texts) => new ClassicEngine(typescript, texts, !typescript.isBeside);
  const connect = await loadNative(typescript);
  return (texts) => new NativeEngine(connect(), texts);
}
