import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CODES } from "../../analysis/findings/findings.js";
import { findPluginEntry, isRecord, PLUGIN_ENTRY, readOptions } from "../../analysis/findings/options.js";
import { findInstalled, findUp, type Installed } from "../packages.js";
import { paint } from "../terminal.js";
import { missingKeys } from "../init/edit.js";
import { displayPath, effectivePlugins, parseJsonFile, projectConfigs, type Config } from "../tsconfig/read.js";

interface Layer {
  readonly name: string;
  readonly problems: readonly string[];
  /** What it does when it works. */
  readonly detail: string;
  readonly isOptional?: boolean;
}

const PROBE = `import { Secret } from "secretally";
const key = Secret.new("probe", 2);
key.exposeSecret(() => 0);
key.exposeSecret(() => 0);
`;

function scriptsRunning(folder: string, command: RegExp): string[] {
  const manifest = findUp(folder, "package.json");
  const { scripts } = manifest ? parseJsonFile(manifest).json : {};
  return Object.entries(isRecord(scripts) ? scripts : {}).flatMap(([name, script]) =>
    command.test(String(script)) ? name : [],
  );
}

function entryProblems(configs: readonly Config[], needed: readonly string[]): string[] {
  return configs.flatMap((config) => {
    const plugins = effectivePlugins(config);
    const [entry, file] = [findPluginEntry(plugins), displayPath(config.path)];
    if (!entry) return `${file} has no plugin entry. Run \`npx secretally init\`.`;
    const missing = missingKeys(plugins).filter((key) => needed.includes(key));
    const lacks = missing.length
      ? [`The plugin entry in ${file} lacks "${missing.join('" and "')}". Run \`npx secretally init\`.`]
      : [];
    return [...lacks, ...readOptions(entry).problems.map((problem) => `${file}: ${problem}`)];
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

function classicBuild(folder: string, configs: readonly Config[], typescript: Installed): Layer {
  const problems = entryProblems(configs, ["transform", "transformProgram"]);
  const wanted = typescript.major === 5 ? 3 : 4;
  const tsPatch = findInstalled(folder, "ts-patch");
  const isPatched = readFileSync(join(dirname(typescript.manifestPath), "lib/tsc.js"), "utf8").includes("tsp-module");
  const isChecked = scriptsRunning(folder, /\bsecretally check\b/).length > 0;
  if (!tsPatch && isChecked)
    return {
      name: "Build",
      problems: [],
      detail: "`secretally check` runs in a script. Pass limits as values, as no transformer fills them in.",
    };
  if (!tsPatch) problems.push(`ts-patch is not installed. Run \`npm install -D ts-patch@${wanted}\`.`);
  else if (tsPatch.major !== wanted) {
    problems.push(
      `ts-patch ${tsPatch.version} does not match TypeScript ${typescript.version}. Run \`npm install -D ts-patch@${wanted}\`.`,
    );
  }
  for (const script of isPatched ? [] : scriptsRunning(folder, /(?:^|[\s&|;("'/])tsc(?![\w.-])/)) {
    problems.push(`The "${script}" script runs plain tsc, which loads no plugin. Use tspc there.`);
  }
  if (tsPatch && !problems.length) problems.push(...probeProblems(folder, tsPatch));
  return { name: "Build", problems, detail: "tspc caught the mistake in a trial program." };
}

function nativeBuild(folder: string, { version, major, minor }: Installed): Layer {
  const problems = scriptsRunning(folder, /\bsecretally check\b/).length
    ? []
    : [`TypeScript ${version} loads no plugins, and no script runs \`secretally check\`. Add it to your build script.`];
  if (major === 7 && minor === 0)
    problems.push("`secretally check` needs the API of TypeScript 7.1. Run `npm install -D typescript@latest`.");
  return {
    name: "Build",
    problems,
    detail: `TypeScript ${version} loads no plugins, but a script runs \`secretally check\`.`,
  };
}

function editor(folder: string, configs: readonly Config[], { version, major }: Installed): Layer {
  if (major >= 7)
    return {
      name: "Editor",
      isOptional: true,
      detail: "",
      problems: [`TypeScript ${version} has no editor plugins. For errors as you type, use TypeScript 6.`],
    };
  const settings = findUp(folder, ".vscode/settings.json");
  const hint =
    settings && readFileSync(settings, "utf8").includes("tsdk")
      ? ""
      : ' In VS Code, choose "Use Workspace Version" of TypeScript.';
  return {
    name: "Editor",
    problems: entryProblems(configs, ["name"]),
    detail: `tsserver is set to load the plugin.${hint}`,
  };
}

function eslint(folder: string): Layer {
  const path = ["js", "mjs", "cjs", "ts", "mts", "cts"]
    .map((extension) => findUp(folder, `eslint.config.${extension}`))
    .find(Boolean);
  const isUsed = !!path && readFileSync(path, "utf8").includes("secretally/eslint");
  return {
    name: "ESLint",
    isOptional: true,
    detail: "The config uses secretally/eslint.",
    problems: isUsed ? [] : ["No config uses secretally/eslint. It is optional."],
  };
}

function layersOf(configPath: string): Layer[] {
  const folder = dirname(configPath);
  const configs = projectConfigs(configPath);
  const typescript = findInstalled(folder, "typescript");
  const absent = findInstalled(folder, "secretally")
    ? []
    : ["secretally is not installed in this project. Run `npm install secretally`."];
  const runtime = {
    name: "Runtime",
    problems: absent,
    detail: "Exposures are counted, and values redacted and wiped.",
  };
  if (!typescript || typescript.major * 100 + typescript.minor < 505) {
    const cause = typescript ? `TypeScript ${typescript.version} is older than 5.5.` : "TypeScript is not installed.";
    return [
      runtime,
      { name: "Types", detail: "", problems: [`${cause} Run \`npm install -D typescript@6 ts-patch@4\`.`] },
    ];
  }
  return [
    runtime,
    { name: "Types", problems: absent, detail: `TypeScript ${typescript.version} refuses an exposure past the limit.` },
    typescript.major >= 7 ? nativeBuild(folder, typescript) : classicBuild(folder, configs, typescript),
    editor(folder, configs, typescript),
    eslint(folder),
  ];
}

export function doctor(configPath: string): number {
  const layers = layersOf(configPath);
  for (const { name, problems, detail, isOptional } of layers) {
    const state = problems.length ? paint(isOptional ? "yellow" : "red", "inactive") : paint("green", "active  ");
    console.log(`${name.padEnd(8)} ${state}  ${(problems.length ? problems : [detail]).join(`\n${" ".repeat(19)}`)}`);
  }
  return layers.some(({ problems, isOptional }) => problems.length && !isOptional) ? 1 : 0;
}
