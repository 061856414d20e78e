// The builder redoes a file when its version changes or a declaration that it uses does. But emitted literals depend
// on aliases any number of imports away, and which of TypeScript's errors stand depends on the plugin and its options.
// So each file that can see the library gets a version that covers all of that.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type ts from "typescript";
import type { Context } from "../analysis/program/context.js";
import { topicsOf } from "../analysis/reach/reach.js";
import { filesToAnalyse } from "../analysis/session/analysis.js";
import { contextFor } from "../analysis/session/classic-session.js";
import { VERSION } from "../manifest/version.js";
import type { Build, Versioned } from "./build.js";
import { componentsOf } from "./components.js";

interface FileInternals {
  readonly moduleAugmentations?: readonly unknown[];
  readonly commentDirectives?: readonly unknown[];
}

const MARK = "+secretally.";

function ownVersionOf(file: Versioned | undefined): string {
  return file?.version?.split(MARK)[0] ?? file?.text ?? "";
}

function digest(parts: readonly string[]): string {
  return createHash("sha256").update(parts.toSorted().join("\n")).digest("base64url");
}

let pluginDigest: string | undefined;

/** An installation from git can change without a new version. The build puts the whole plugin into this one file. */
function settingsOf(cx: Context): string {
  pluginDigest ??= digest([VERSION, readFileSync(__filename, "utf8")]);
  return digest([pluginDigest, JSON.stringify(cx.options)]);
}

/** All that our diagnostics can depend on. */
export function digestOfProgram({ typescript }: Build, program: ts.Program): string {
  const cx = contextFor(typescript, program);
  const files = program
    .getSourceFiles()
    .map((file) =>
      JSON.stringify([file.fileName, ownVersionOf(file), file.impliedNodeFormat, cx.compiler.importsOf(file.fileName)]),
    );
  const settings = JSON.stringify([typescript.version, program.getCompilerOptions(), program.getRootFileNames()]);
  return digest([settingsOf(cx), settings, ...files]);
}

export function stampVersions(build: Build, analysed: ts.Program, programDigest: string): void {
  const { typescript, program, firstSource } = build;
  const cx = contextFor(typescript, program);
  const { compiler } = cx;
  const importsOf = (fileName: string): string[] => compiler.importsOf(fileName).map((link) => link.fileName);
  const versionOf = (fileName: string): string => ownVersionOf(program.getSourceFile(fileName));

  const files: (Versioned & FileInternals)[] = program
    .getSourceFiles()
    .filter(({ fileName }) => compiler.isOwn(fileName));
  const stamped = new Set(files.filter(({ fileName }) => topicsOf(cx, fileName)));
  const globals = files.filter((file) => !compiler.isModule(file) || file.moduleAugmentations?.length);
  const digests = new Map<string, string>();
  const digestOf = (fileName: string): string => digests.get(fileName) ?? "";
  for (const component of componentsOf(
    [...stamped, ...globals].map(({ fileName }) => fileName),
    importsOf,
  )) {
    const shared = digest([...component.map(versionOf), ...component.flatMap(importsOf).map(digestOf)]);
    for (const fileName of component) digests.set(fileName, shared);
  }

  const common = digest([settingsOf(cx), ...globals.map(({ fileName }) => digestOf(fileName))]);
  // Whether a `@ts-expect-error` is unused depends on our verdict, and so on any file.
  const hasDirectives = (file: Versioned & FileInternals): boolean => !!file.commentDirectives?.length;
  const expecting = new Set(
    files.some(hasDirectives) ? filesToAnalyse(contextFor(typescript, analysed)).filter(hasDirectives) : [],
  );
  for (const file of files) {
    const stamps = [
      ...(stamped.has(file) ? [common, digestOf(file.fileName)] : []),
      ...(expecting.has(file) ? [programDigest] : []),
      // After an edit in referenced source, --watch makes a new program only if some version is not as it left it.
      ...(file === firstSource && build.references.length ? ["references"] : []),
    ];
    file.version = ownVersionOf(file) + (stamps.length ? MARK + digest(stamps) : "");
  }
}
