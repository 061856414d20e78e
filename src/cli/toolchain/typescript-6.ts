// TypeScript 7.0 has no API for us, so the checks run on a TypeScript 6 that is installed beside it.

import { realpathSync } from "node:fs";
import { isApiless, installSix, SIX } from "../../workspace/engines/start.js";
import { addCommand } from "../../workspace/package-manager.js";
import { findInstalled, findUp, type Installed } from "../../workspace/packages.js";

/** The name under which a project has 7, where it keeps the name `typescript` for 6. */
const SEVEN = "@typescript/native";

/** The TypeScript that the project builds with. */
export function compilerOf(folder: string): Installed | undefined {
  const typescript = findInstalled(folder, "typescript");
  return (typescript?.name === SIX && findInstalled(folder, SEVEN)) || typescript;
}

/** npm links the commands of indirect dependencies too, and of two with one name it takes the first by the alphabet. */
function displacedCommand(folder: string, { version }: Installed): string[] {
  const link = findUp(folder, "node_modules/.bin/tsc");
  if (!link || !/@typescript[\\/]old[\\/]/.test(realpathSync(link))) return [];
  const command = addCommand(folder, `-D ${SEVEN}@npm:typescript@${version}`);
  return [`Its install has made \`tsc\` run TypeScript 6 too. To get 7 back, run \`${command}\`.`];
}

/** What `init` and `doctor` say of it. Nothing on another TypeScript. */
export function notesOnSix(folder: string): string[] {
  const typescript = findInstalled(folder, "typescript");
  if (!typescript || !isApiless(typescript)) return [];
  const cause = `TypeScript ${typescript.version} has no API for the checks`;
  if (!findInstalled(folder, SIX)) return [`${cause}. ${installSix(folder)}`];
  return [`${cause}, so they run on the TypeScript 6 of ${SIX}.`, ...displacedCommand(folder, typescript)];
}
