// What must hold for the checks to run inside a patched compiler.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { TypeScript } from "../../analysis/compiler/classic.js";
import { CODES } from "../../analysis/findings/findings.js";
import { findPluginEntry, PLUGIN_ENTRY } from "../../analysis/findings/options.js";
import { execCommand } from "../../workspace/package-manager.js";
import { findInstalled, type Installed } from "../../workspace/packages.js";
import { displayPath, effectivePlugins, isFile, type Config } from "../../workspace/tsconfig/read.js";
import { missingKeys } from "../init/edit.js";
import { isBuildMode, projectsCompiledBy } from "../toolchain/compilers.js";
import { installPatch } from "../toolchain/remedies.js";
import { runsIn } from "../toolchain/roles.js";
import { hasOption } from "../toolchain/scripts.js";
import type { Toolchain } from "../toolchain/toolchain.js";

const PROBE = `import { Secret } from "secretally";
const key = Secret.new("probe", 2);
key.exposeSecret(() => 0);
key.exposeSecret(() => 0);
`;

export function entryProblems(configs: readonly Config[], needed: readonly string[]): string[] {
  return configs.flatMap((config) => {
    const plugins = effectivePlugins(config);
    const file = displayPath(config.path);
    const mend = `Run \`${execCommand(dirname(config.path), "secretally init")}${file === "tsconfig.json" ? "" : ` -p ${file}`}\`.`;
    if (!findPluginEntry(plugins)) return `${file} has no plugin entry. ${mend}`;
    const missing = missingKeys(plugins).filter((key) => needed.includes(key));
    return missing.length ? `The plugin entry in ${file} lacks "${missing.join('" and "')}". ${mend}` : [];
  });
}

/** Builds a small wrong program, to see the error come out. */
function probeProblems(folder: string, tsPatch: Installed): string[] {
  const scratch = mkdtempSync(join(folder, ".secretally-doctor-"));
  try {
    const compilerOptions = {
      module: "nodenext",
      lib: ["es2022"],
      types: [],
      noEmit: true,
      skipLibCheck: true,
      plugins: [PLUGIN_ENTRY],
    };
    writeFileSync(join(scratch, "probe.ts"), PROBE);
    writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [join(dirname(tsPatch.manifestPath), "bin/tspc.js"), "-p", scratch],
      { cwd: folder, encoding: "utf8" },
    );
    if (stdout.includes(`TS${CODES["use-after-move"]}`)) return [];
    return [
      `tspc missed the mistake in a trial program: ${/.*error.*/i.exec(stdout + stderr)?.[0] ?? "it printed no error"}`,
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const probed = new WeakMap<Toolchain, string[]>();

export function patchProblems(toolchain: Toolchain, configs: readonly Config[]): string[] {
  const { folder, typescript } = toolchain;
  const problems = entryProblems(configs, ["transform", "transformProgram"]);
  const tsPatch = findInstalled(folder, "ts-patch");
  const install = `Run \`${installPatch(toolchain)}\`.`;
  if (!tsPatch) return [...problems, `ts-patch is not installed. ${install}`];
  if (tsPatch.major !== (typescript?.major === 5 ? 3 : 4))
    problems.push(`ts-patch ${tsPatch.version} does not match TypeScript ${typescript?.version ?? ""}. ${install}`);
  if (problems.length) return problems;
  if (!probed.has(toolchain)) probed.set(toolchain, probeProblems(folder, tsPatch));
  return probed.get(toolchain) ?? [];
}

/** `tspc -b` skips, before it loads any plugin, a project whose build info plain tsc or an old release has written. */
export function skipProblems(toolchain: Toolchain, configs: readonly Config[]): string[] {
  const { typescript: installed, manifest } = toolchain;
  if (!installed) return [];
  const typescript = createRequire(installed.manifestPath)(dirname(installed.manifestPath)) as TypeScript;
  const stale = configs.flatMap((config) => {
    const options: object = { ...toolchain.meaningOf(config).options, tscBuild: true };
    const path = typescript.getTsBuildInfoEmitOutputFilePath(options as never);
    if (!path || !isFile(path) || readFileSync(path, "utf8").includes('"secretally":{')) return [];
    return `${displayPath(path)} was written without the checks, so \`tspc -b\` may skip its project. Run \`${execCommand(manifest.folder, "tspc -b --force")}\` once.`;
  });
  const rivals = [...manifest.scripts.keys()]
    .flatMap((script) => runsIn(toolchain, script))
    .filter(({ step, checks }) => step.tool === "tsc" && !checks)
    .filter(({ step }) =>
      projectsCompiledBy(toolchain, step).some((config) => {
        const { incremental, composite } = toolchain.meaningOf(config).options;
        const writesBuildInfo =
          isBuildMode(step) || !!(incremental ?? composite) || hasOption(step, "-i", "--incremental");
        return writesBuildInfo && configs.some(({ path }) => path === config.path);
      }),
    )
    .map(
      ({ step }) =>
        `After the "${step.script}" script, which runs plain tsc, \`tspc -b\` finds nothing to check. Use tspc there too.`,
    );
  return [...stale, ...new Set(rivals)];
}
