// The tools that run TypeScript's own compiler, and our `check`.

import { join } from "node:path";
import { displayPath, isFile, type Config } from "../../workspace/tsconfig/read.js";
import { checkFirst, installPatch, noPatchOn7, replaced, scriptLines } from "./remedies.js";
import type { Gap, Role } from "./role.js";
import { hasOption, optionOf, type Step } from "./scripts.js";
import { find, literalsIn, under, valuesOf } from "./settings.js";
import type { Toolchain } from "./toolchain.js";

const BUILDS_NOTHING = [
  "-v",
  "--version",
  "-h",
  "--help",
  "--init",
  "--showConfig",
  "--listFilesOnly",
  "--clean",
  "--dry",
];

export function isBuildMode({ args }: Step): boolean {
  return args[0] === "-b" || args[0] === "--build";
}

/** The one project of a tsconfig, which is none for a solution. */
export function projectAt(toolchain: Toolchain, path: string | undefined): Config[] {
  return path ? toolchain.projectsOf(path).filter((config) => config.path === path) : [];
}

/** The projects that a run of tsc or tspc compiles. */
export function projectsCompiledBy(toolchain: Toolchain, step: Step): Config[] {
  if (!isBuildMode(step)) {
    // Source files on the command line take the place of a tsconfig.
    if (step.args.some((word) => /\.[cm]?tsx?$/.test(word))) return [];
    return projectAt(toolchain, toolchain.tsconfigFor(step, optionOf(step, "-p", "--project")));
  }
  const named = step.args.filter((word) => !/^(?:-|true$|false$)/.test(word));
  const paths = (named.length ? named : ["."]).flatMap((name) => toolchain.tsconfigFor(step, name) ?? []);
  return paths.flatMap((path) => toolchain.projectsOf(path));
}

function plainGap(toolchain: Toolchain, step: Step): Gap {
  const { script, tool } = step;
  if (toolchain.isNative || tool === "tsgo") {
    const cause =
      tool === "tspc"
        ? `The "${script}" script runs tspc, but ${noPatchOn7(toolchain)}`
        : `TypeScript ${tool === "tsgo" ? "7" : (toolchain.typescript?.version ?? "")} loads no plugins, and the "${script}" script does not run \`secretally check\`.`;
    const text = tool === "tspc" ? replaced(toolchain, step, "tsc")?.replace("secretally check && ", "") : undefined;
    return {
      ...checkFirst(toolchain, tool === "tspc" ? { ...step, tool: "tsc" } : step, cause, text),
      section: "typescript-7",
    };
  }
  return {
    cause: `The "${script}" script runs plain tsc, which loads no plugin.`,
    remedy: [
      `Run \`${installPatch(toolchain)}\`, and use tspc in package.json:`,
      ...scriptLines(script, replaced(toolchain, step, "tspc") ?? ["tspc", ...step.args].join(" ")),
    ],
    section: "tspc",
  };
}

export function tscRole(toolchain: Toolchain, step: Step, isPatchedBefore: boolean): Role | undefined {
  if (hasOption(step, ...BUILDS_NOTHING) && !(isBuildMode(step) && !hasOption(step, "--clean", "--dry")))
    return undefined;
  const projects = projectsCompiledBy(toolchain, step);
  const emits = (config: Config): boolean => {
    const { noEmit, emitDeclarationOnly } = toolchain.meaningOf(config).options;
    return !noEmit && !emitDeclarationOnly;
  };
  const hasOutput = !hasOption(step, "--noEmit", "--emitDeclarationOnly") && projects.some(emits);
  const isPatched = step.tool === "tspc" || (step.tool === "tsc" && (isPatchedBefore || toolchain.isPatched("tsc")));
  if (toolchain.isNative || !isPatched) return { fills: hasOutput ? false : undefined, gap: plainGap(toolchain, step) };
  const path = toolchain.tsconfigFor(step, optionOf(step, "-p", "--project"));
  const needsBuildMode = !isBuildMode(step) && !!path && toolchain.projectsOf(path).length > projects.length;
  const gap = {
    cause: `The "${step.script}" script runs ${step.tool} without -b, which checks none of the projects that ${displayPath(path ?? "")} references.`,
    remedy: [`Use \`${step.tool} -b\` there.`],
    section: "tspc",
  };
  const maySkip = isBuildMode(step) && !hasOption(step, "-f", "--force");
  return {
    checks: { projects, needsPatch: true, maySkip, detail: "tspc caught the mistake in a trial program." },
    fills: hasOutput || undefined,
    gap: needsBuildMode ? gap : undefined,
  };
}

export function checkRole(toolchain: Toolchain, step: Step): Role | undefined {
  if (!step.args.includes("check") || hasOption(step, "-h", "--help", "-v", "--version")) return undefined;
  const path = toolchain.tsconfigFor(step, optionOf(step, "-p", "--project"));
  const detail = `The "${step.script}" script runs \`secretally check\`.`;
  return { checks: { projects: path ? toolchain.projectsOf(path) : [], needsPatch: false, detail } };
}

export function isPatchedCompiler(paths: readonly (string | boolean)[]): boolean {
  return paths.some(
    (path) => typeof path === "string" && /(?:^|\/)ts-patch\/compiler(?:\/typescript(?:\.js)?)?$/.test(path),
  );
}

export function jestRole(toolchain: Toolchain, step: Step, isPatchedBefore: boolean): Role {
  const file = toolchain.configFor(step, optionOf(step, "-c", "--config"), "jest.config");
  const settings = [file?.setting ?? toolchain.settings?.ofJson(toolchain.manifest.json.jest) ?? []].flat();
  const isTsJest = find(settings, ({ module, literal }) => /(?:^|\/)ts-jest(?:\/|$)/.test(module ?? String(literal)));
  if (!isTsJest.length || toolchain.isNative) {
    const cause = toolchain.isNative
      ? "No Jest transformer runs the checks on TypeScript 7."
      : "Jest removes types here without checking them.";
    return { fills: false, gap: { ...checkFirst(toolchain, step, cause), section: "jest" } };
  }
  const given = valuesOf(settings, "tsconfig").find((path) => typeof path === "string");
  const path = toolchain.tsconfigFor(step, given?.replace("<rootDir>", "."));
  const projects = projectAt(toolchain, path);
  const inline = valuesOf(settings, "isolatedModules");
  const isIsolated = inline.length
    ? inline.includes(true)
    : projects.some((config) => toolchain.meaningOf(config).options.isolatedModules === true);
  const compilers = literalsIn(under(settings, "compiler"));
  const isPatched = isPatchedCompiler(compilers) || isPatchedBefore || toolchain.isPatched("typescript");
  const isMuted = valuesOf(settings, "diagnostics").includes(false) || valuesOf(settings, "warnOnly").includes(true);
  if (isPatched && !isIsolated && !isMuted) {
    const detail = "ts-jest uses the patched compiler, which caught the mistake in a trial program.";
    return { checks: { projects, needsPatch: true, detail }, fills: true };
  }
  const cause = !isPatched
    ? "ts-jest uses the plain compiler, which loads no plugin."
    : isIsolated
      ? 'With "isolatedModules", ts-jest compiles each file alone, and the plugin sees no types.'
      : 'ts-jest\'s "diagnostics" option keeps errors from failing the tests.';
  const remedy = [
    `Run \`${installPatch(toolchain)}\`, and set in ${file ? displayPath(file.path) : "Jest's config"}:`,
    String.raw`  transform: { "^.+\\.tsx?$": ["ts-jest", { compiler: "ts-patch/compiler", tsconfig: { isolatedModules: false }, diagnostics: { ignoreCodes: [151002] } }] }`,
  ];
  return { fills: isPatched && !isIsolated, gap: { cause, remedy, section: "jest" } };
}

/** Nest with its default builder, tsc. */
export function nestCompilerRole(
  toolchain: Toolchain,
  step: Step,
  given: string | undefined,
  isPatchedBefore: boolean,
): Role {
  const fallback = isFile(join(step.folder, "tsconfig.build.json")) ? "tsconfig.build.json" : undefined;
  const projects = projectAt(toolchain, toolchain.tsconfigFor(step, given ?? fallback));
  if (isPatchedBefore || toolchain.isPatched("typescript")) {
    const detail = "Nest uses the patched compiler, which caught the mistake in a trial program.";
    return { checks: { projects, needsPatch: true, detail }, fills: true };
  }
  const text = toolchain.manifest.scripts.get(step.script) ?? "nest build";
  const remedy = [
    `Run \`${installPatch(toolchain)}\`, and patch the compiler first, in package.json:`,
    ...scriptLines(step.script, `ts-patch install && ${text}`),
  ];
  return {
    fills: false,
    gap: { cause: "Nest uses the plain compiler, which loads no plugin.", remedy, section: "nest" },
  };
}
