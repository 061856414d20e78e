// What models, `loggers` and `trust` call a declaration.

import type { Node } from "../compiler/compiler.js";
import { memoized, perProgram, type Context } from "../program/context.js";
import { libraryModuleNamed } from "../program/library.js";
import { dottedName, findAncestor, is, isClass, nameOf } from "../syntax/syntax.js";
import { installedFrom, installedWith, packageNamedBy, type Installed } from "./installed-packages.js";
import { standardNameOf } from "./standard-names.js";

/** The package of the language, the web platform and Node. No package on npm can have this name. */
export const STANDARD = "(standard)";

export interface DeclaredName {
  readonly package: string | undefined;
  readonly major?: number | undefined;
  /** The most exact first. */
  readonly names: readonly string[];
  readonly owner: string | undefined;
}

/** Where the library's declarations are. A linked copy is in no `node_modules`. */
const libraryFoldersOf = perProgram((cx) =>
  cx.compiler
    .fileNames()
    .filter((fileName) => libraryModuleNamed(cx, fileName) === "secret")
    .map((fileName) => fileName.slice(0, fileName.lastIndexOf("runtime/"))),
);

function packageOf(cx: Context, declaration: Node): Installed | undefined {
  const { K } = cx;
  const { fileName } = declaration.getSourceFile();
  if (libraryFoldersOf(cx).some((folder) => fileName.startsWith(folder))) return { name: "secretally" };
  const module = findAncestor(declaration, (node) => is(node, K.ModuleDeclaration) && is(node.name, K.StringLiteral));
  const specifier = module && nameOf(K, module);
  const installed = installedWith(cx, fileName);
  if (!specifier || specifier.startsWith(".")) return installed;
  const name = packageNamedBy(specifier);
  return installed?.name === name ? installed : { name, major: installedFrom(cx, fileName, name)?.major };
}

function ownerOf({ K }: Context, declaration: Node): Node | undefined {
  return findAncestor(
    declaration.parent,
    (node) =>
      isClass(K, node) ||
      is(node, K.InterfaceDeclaration) ||
      is(node, K.TypeAliasDeclaration) ||
      is(node, K.VariableDeclaration) ||
      (is(node, K.ModuleDeclaration) && is(node.name, K.Identifier)),
  );
}

export const declaredNameOf = memoized((cx, declaration: Node): DeclaredName => {
  const { K } = cx;
  const standard = is(declaration, K.SourceFile) ? undefined : standardNameOf(cx, declaration);
  if (standard) return { package: STANDARD, names: [standard.name], owner: standard.owner };
  const { name: home, major } = packageOf(cx, declaration) ?? {};
  if (is(declaration, K.SourceFile)) return { package: home, major, names: [], owner: undefined };
  const named =
    is(declaration, K.FunctionType) && !is(declaration.parent, K.TypeAliasDeclaration)
      ? declaration.parent
      : declaration;
  const container = ownerOf(cx, named);
  const [owner, name] = [container && nameOf(K, container), nameOf(K, named)];
  const isConstructor = is(named, K.Constructor) || is(named, K.ConstructSignature) || named.kind === K.ConstructorType;
  const names =
    name === undefined
      ? [owner && (isConstructor ? `new ${owner}` : `${owner}()`)]
      : [owner && `${owner}.${name}`, (!container || is(container, K.ModuleDeclaration)) && name];
  return { package: home, major, names: names.filter((text) => typeof text === "string"), owner };
});

/** `write` for a function, and `audit.write` for a member of a class, an interface or a variable's object. */
export function declaredPathOf({ K }: Context, declaration: Node): string | undefined {
  if (is(declaration, K.SourceFile)) return undefined;
  const named = nameOf(K, declaration) ? declaration : declaration.parent;
  if (is(named, K.SourceFile)) return undefined;
  const { parent } = named;
  const holder = is(parent, K.ObjectLiteralExpression) || is(parent, K.TypeLiteral) ? parent.parent : parent;
  return [nameOf(K, holder), nameOf(K, named)].filter(Boolean).join(".");
}

/** Whether an option's list names a function, as it is written in a call or as it is declared. */
export function isListed(
  cx: Context,
  list: readonly string[],
  callee: Node | undefined,
  declaration: Node | undefined,
): boolean {
  if (!list.length) return false;
  const written = `.${(callee && dottedName(cx.K, callee)) ?? ""}`;
  const declared = declaration && declaredPathOf(cx, declaration);
  return list.some((name) => {
    if (!name.endsWith("*")) return written.endsWith(`.${name}`) || declared === name;
    return written.includes(`.${name.slice(0, -1)}`) && name.includes(".");
  });
}
