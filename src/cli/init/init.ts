import { accessSync, chmodSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { CannotRun } from "../../workspace/errors.js";
import { execCommand } from "../../workspace/package-manager.js";
import { displayPath, effectivePlugins, type Config } from "../../workspace/tsconfig/read.js";
import { print } from "../output.js";
import { targetsOf, underHeading, useTarget } from "../toolchain/targets.js";
import type { Toolchain } from "../toolchain/toolchain.js";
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

interface Plan {
  readonly edits: readonly Edit[];
  readonly report: string;
}

function planOf(toolchain: Toolchain, isStrict: boolean): Plan {
  const edits = toolchain.projectsOf().map((config) => editOf(toolchain, config, isStrict));
  const rows = edits.map(
    ({ config, text }) =>
      `${displayPath(config.path)}: ${text === config.text ? "already has" : "added"} the plugin entry${isStrict ? ', with "strict"' : ""}.`,
  );
  return { edits, report: [rows.join("\n"), ...adviceFor(toolchain)].join("\n\n") };
}

export async function init(project: string | undefined, isStrict: boolean): Promise<number> {
  // Everything is worked out first, so that one broken file leaves all of them untouched.
  const plans: Plan[] = [];
  for (const target of await targetsOf(project)) {
    const { edits, report } = await useTarget(target, (toolchain) => Promise.resolve(planOf(toolchain, isStrict)));
    plans.push({ edits, report: underHeading(target, report) });
  }
  save(plans.flatMap(({ edits }) => edits).filter(({ config, text }) => text !== config.text));
  const last = `Run \`${execCommand(process.cwd(), "secretally doctor")}\` to see which checks are active.`;
  await print([...plans.map(({ report }) => report), last].join("\n\n"));
  return 0;
}
