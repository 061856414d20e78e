// `tsc -b` decides from a project's .tsbuildinfo and from file times whether to skip it, before any plugin is loaded.
// It knows nothing of this package's version, or of the bodies in referenced projects. So we leave a build info that
// it never takes for up to date, and note in it what we have found clean.

import type ts from "typescript";
import { isRecord } from "../analysis/findings/options.js";
import type { Build } from "./build.js";

interface Contents {
  readonly fileNames?: readonly string[];
  readonly root?: readonly unknown[];
}

export interface BuildInfo extends Contents {
  /** Where TypeScript 5.5 has the contents. */
  readonly program?: Contents;
  /** Present if the plugin ran. `clean` is the digest of a program in which it found nothing. */
  readonly secretally?: { readonly clean?: string | undefined };
}

export function readBuildInfo({ typescript, host }: Build, options: ts.CompilerOptions): BuildInfo | undefined {
  const path = typescript.getTsBuildInfoEmitOutputFilePath(options);
  if (!path || typeof options.configFilePath !== "string") return undefined;
  try {
    const info: unknown = host?.getBuildInfo
      ? host.getBuildInfo(path, options.configFilePath)
      : JSON.parse(typescript.sys.readFile(path) ?? "null");
    return isRecord(info) ? info : undefined;
  } catch (error) {
    // The compiler, too, takes a damaged build info for none.
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Claims a root that the project does not have: the first file, which is a default library, or a made-up name. */
function withLostRoot<Part extends Contents>(contents: Part): Part {
  return { ...contents, root: [contents.fileNames ? 1 : "secretally", ...(contents.root ?? [])] };
}

/** `errors` also has the build info written on every run, but --noCheck and TypeScript 5.5 ignore it. */
function outOfDate(info: BuildInfo): BuildInfo & { errors?: true } {
  return info.program ? { ...info, program: withLostRoot(info.program) } : { ...withLostRoot(info), errors: true };
}

export function markBuildInfo({ program }: Build, mustReturn: boolean, cleanDigest: () => string | undefined): void {
  // The builder sets this member once it has the program.
  let describe: (() => BuildInfo) | undefined;
  const marked = (): BuildInfo => {
    const info = { ...describe?.(), secretally: { clean: cleanDigest() } };
    return mustReturn ? outOfDate(info) : info;
  };
  Object.defineProperty(program, "getBuildInfo", {
    configurable: true,
    get: () => describe && marked,
    set: (value: typeof describe) => (describe = value),
  });
}
