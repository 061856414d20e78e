// The builder redoes a file when its version changes or a declaration that it uses does. Our results also depend on
// the bodies of helpers and on the plugin's options, and emitted literals on aliases any number of imports away. So
// each file that we analyse gets a version that covers all of that.

import { createHash } from "node:crypto";
import type ts from "typescript";
import { contextFor } from "../analysis/session/classic-session.js";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { topicsOf } from "../analysis/reach/reach.js";
import { VERSION } from "../manifest/version.js";
import { componentsOf } from "./components.js";
import { firstSourceOf } from "./diagnostics.js";

type Versioned = ts.SourceFile & { version?: string };

const MARK = "+secretally.";

function ownVersionOf(file: Versioned | undefined): string {
  return file?.version?.split(MARK)[0] ?? "";
}

function digest(parts: readonly string[]): string {
  return createHash("sha256").update(parts.toSorted().join("\n")).digest("base64url");
}

export function stampVersions(typescript: TypeScript, program: ts.Program): void {
  const firstSource: Versioned | undefined = firstSourceOf(program);
  // Only the builder gives files versions of this kind; a language service has its own.
  if (firstSource?.version === undefined || "scriptSnapshot" in firstSource) return;
  const cx = contextFor(typescript, program);
  const { compiler } = cx;
  const importsOf = (fileName: string): string[] => compiler.importsOf(fileName).map((link) => link.fileName);
  const versionOf = (fileName: string): string => ownVersionOf(program.getSourceFile(fileName));

  const files: Versioned[] = program.getSourceFiles().filter(({ fileName }) => compiler.isOwn(fileName));
  const stamped = new Set(files.filter(({ fileName }) => topicsOf(cx, fileName)));
  const globals = files.filter((file) => !compiler.isModule(file) || /\bdeclare\s+(?:global|module)\b/.test(file.text));
  const digests = new Map<string, string>();
  const digestOf = (fileName: string): string => digests.get(fileName) ?? "";
  for (const component of componentsOf(
    [...stamped, ...globals].map(({ fileName }) => fileName),
    importsOf,
  )) {
    const shared = digest([...component.map(versionOf), ...component.flatMap(importsOf).map(digestOf)]);
    for (const fileName of component) digests.set(fileName, shared);
  }

  const settings = digest([VERSION, JSON.stringify(cx.options)]);
  const common = digest([settings, ...globals.map(({ fileName }) => digestOf(fileName))]);
  for (const file of files) {
    const stamp = stamped.has(file) ? digest([common, digestOf(file.fileName)]) : "";
    const optionsStamp = file === firstSource && cx.options.problems.length ? settings : "";
    file.version = ownVersionOf(file) + (stamp || optionsStamp ? MARK + stamp + optionsStamp : "");
  }
}
