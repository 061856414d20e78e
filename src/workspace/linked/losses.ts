// Says where a workspace's package is not followed, or not in full.

import { isBuiltin } from "node:module";
import { spanOf, type Finding, type Span } from "../../analysis/findings/findings.js";
import { isRecord } from "../../analysis/findings/options.js";
import type { Context } from "../../analysis/program/context.js";
import { SECRETS, topicsOf } from "../../analysis/reach/reach.js";
import { is } from "../../analysis/syntax/syntax.js";
import type { Node, SourceFile } from "../../analysis/compiler/compiler.js";
import { displayPath } from "../tsconfig/read.js";
import type { Link, Links } from "./links.js";
import type { Origin } from "./sources.js";

export interface KnownLink extends Link {
  readonly origin: Origin | undefined;
  /** The values that the built declarations export. */
  readonly exported: readonly string[];
}

interface Importer {
  readonly fileName: string;
  readonly specifier: string;
}

const NOT_CODE = /\.(?![cm]?[jt]sx?$)(?:css|scss|less|svg|png|jpe?g|gif|webp|woff2?|json|sql|html|md|txt|wasm)\b|\?/;

export function valuesExportedBy({ compiler }: Context, fileName: string): string[] {
  const file = compiler.sourceFile(fileName);
  const symbol = file && compiler.symbolAt(file);
  return symbol ? compiler.propertiesOf(compiler.typeOfSymbol(symbol)).map(({ name }) => name) : [];
}

function specifiersIn({ K }: Context, file: SourceFile | undefined): (Node & { readonly text: string })[] {
  return (file?.statements ?? []).flatMap((statement) => {
    const isImport = is(statement, K.ImportDeclaration) && !!statement.importClause;
    const from = (isImport || is(statement, K.ExportDeclaration)) && statement.moduleSpecifier;
    return from && is(from, K.StringLiteral) ? from : [];
  });
}

/** The text is looked at first, as TypeScript 7 would have to send each tree. */
function hasLostImport(cx: Context, fileName: string): boolean {
  const { compiler } = cx;
  const resolved = new Set(compiler.importsOf(fileName).map(({ specifier }) => specifier));
  const isOpen = (name = ""): boolean => !resolved.has(name) && !isBuiltin(name) && !NOT_CODE.test(name);
  if (![...compiler.textOf(fileName).matchAll(/\bfrom\s*["']([^"'\n]+)/g)].some(([, name]) => isOpen(name)))
    return false;
  return specifiersIn(cx, compiler.sourceFile(fileName)).some((node) => isOpen(node.text) && !compiler.symbolAt(node));
}

function causeOf(
  cx: Context,
  links: Links,
  { fileName, origin, exported, package: owner }: KnownLink,
): string | undefined {
  if (!origin)
    return `no source was found for ${displayPath(fileName)}. Build it with "declarationMap", or give its source a "source" condition in "exports"`;
  const offered = new Set([fileName, origin.source].flatMap((name) => valuesExportedBy(cx, name)));
  const lacking = exported.find((name) => !offered.has(name));
  if (lacking)
    return `${displayPath(origin.source)} does not export \`${lacking}\`, as ${displayPath(fileName)} does. Build the package again, with "declarationMap" if that is not its source`;
  const { compiler } = cx;
  const isInside = (name: string): boolean =>
    name.startsWith(`${owner.folder}/`) && compiler.isSource(name) && links.packageOf(name)?.folder === owner.folder;
  const broken = compiler.fileNames().find((name) => isInside(name) && hasLostImport(cx, name));
  return broken && `TypeScript cannot find an import of ${displayPath(broken)}. See to the package's tsconfig`;
}

/** The project's own files that lead to any of the targets, the nearest first. */
function importersOf({ compiler }: Context, targets: readonly string[]): Importer[] {
  const byImported = new Map<string, Importer[]>();
  for (const importer of compiler.fileNames()) {
    for (const { specifier, fileName } of compiler.importsOf(importer)) {
      const list = byImported.get(fileName) ?? [];
      list.push({ fileName: importer, specifier });
      byImported.set(fileName, list);
    }
  }
  const [reached, own] = [new Set(targets), [] as Importer[]];
  for (const fileName of reached) {
    for (const importer of byImported.get(fileName) ?? []) {
      if (compiler.isOwn(importer.fileName)) own.push(importer);
      else reached.add(importer.fileName);
    }
  }
  return own;
}

function hasSecrets(cx: Context, { fileName, package: { manifest } }: Link): boolean {
  const lists = [manifest.dependencies, manifest.devDependencies, manifest.peerDependencies];
  return lists.some((list) => isRecord(list) && "secretally" in list) || (topicsOf(cx, fileName) & SECRETS) !== 0;
}

function placeOf(cx: Context, { fileName, specifier }: Importer): Span | undefined {
  const file = cx.compiler.sourceFile(fileName);
  const node = specifiersIn(cx, file).find(({ text }) => text === specifier);
  return node ? spanOf(node) : file && { file, start: 0, end: 0 };
}

/** A package matters if it has secrets, or if a file that has some imports it. */
function lossAt(cx: Context, links: Links, link: KnownLink): Finding | undefined {
  const cause = causeOf(cx, links, link);
  // Where the package's tsconfig names the built file as its output, the compiler goes straight to the source.
  const importers = cause ? importersOf(cx, [link.fileName, link.origin?.source ?? link.fileName]) : [];
  const withSecrets = link.isNamed ? importers.find(({ fileName }) => topicsOf(cx, fileName) & SECRETS) : undefined;
  const importer = withSecrets ?? (importers.length && hasSecrets(cx, link) ? importers[0] : undefined);
  const place = importer && placeOf(cx, importer);
  const extent = link.origin ? "not followed in full" : "not followed";
  const message = `Secrets in the workspace's package ${link.package.name} are ${extent}: ${cause ?? ""}. Or name the package in \`trust\`.`;
  return place && { ...place, name: "possible-leak", message };
}

/** One for each package. */
export function lossesIn(cx: Context, links: Links, known: readonly KnownLink[]): Finding[] {
  const byPackage = new Map<string, Finding>();
  for (const link of known) {
    const loss = byPackage.has(link.package.folder) ? undefined : lossAt(cx, links, link);
    if (loss) byPackage.set(link.package.folder, loss);
  }
  return [...byPackage.values()];
}
