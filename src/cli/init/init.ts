import { accessSync, chmodSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { CannotRun } from "../../workspace/errors.js";
import { execCommand } from "../../workspace/package-manager.js";
import { displayPath, effectivePlugins, type Config } from "../../workspace/tsconfig/read.js";
import { print } from "../output.js";
import { Toolchain } from "../toolchain/toolchain.js";
import { adviceFor } from "./advice.js";
import { keysToSet, withPluginEntry } from "./edit.js";

interface Edit {
  readonly config: Config;
  readonly text: string;
}

/** The edit is ours, so TypeScript is asked whether it had the effect. */
function editOf(toolchain: Toolchain, config: Config, isStrict: boolean): Edit {
  const text = withPluginEntry(config, isStrict);
  if (text !== config.text && keysToSet(effectivePlugins(toolchain.withText(config, text)), isStrict).length)
    throw new CannotRun(
      `${displayPath(config.path)} could not be edited safely. Add the entry as docs/setup.md shows.`,
    );
  return { config, text };
}

/** Every new text is on disk before any takes a tsconfig's place, so that a full disk loses nothing. */
function save(edits: readonly Edit[]): void {
  const files = new Map(edits.map(({ config, text }) => [realpathSync(config.path), config.encode(text)]));
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  try {
    for (const [path, bytes] of files) {
      accessSync(path, constants.W_OK);
      writeFileSync(draftOf(path), bytes);
      chmodSync(draftOf(path), statSync(path).mode);
    }
    for (const path of files.keys()) renameSync(draftOf(path), path);
  } finally {
    for (const path of files.keys()) rmSync(draftOf(path), { force: true });
  }
}

export async function init(configPath: string, isStrict: boolean): Promise<number> {
  await Toolchain.use(configPath, async (toolchain) => {
    // Everything is worked out first, so that one broken file leaves all of them untouched.
    const edits = toolchain.projectsOf().map((config) => editOf(toolchain, config, isStrict));
    const advice = adviceFor(toolchain);
    save(edits.filter(({ config, text }) => text !== config.text));
    const rows = edits.map(
      ({ config, text }) =>
        `${displayPath(config.path)}: ${text === config.text ? "already has" : "added"} the plugin entry${isStrict ? ', with "strict"' : ""}.`,
    );
    await print(
      [
        rows.join("\n"),
        ...advice,
        `Run \`${execCommand(toolchain.folder, "secretally doctor")}\` to see which checks are active.`,
      ].join("\n\n"),
    );
  });
  return 0;
}
