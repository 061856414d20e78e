import type { Node } from "../compiler/compiler.js";
import { WEB_GLOBALS, WEB_PACKAGES } from "../models/standard/web-globals.js";
import { memoized, type Context } from "../program/context.js";
import { findAncestor, is, isClass, nameOf } from "../syntax/syntax.js";
import { installedWith } from "./installed-packages.js";

/** A function of the language, the web platform or Node. */
export interface StandardName {
  /** `"Array.push"`, `"Array.from"`, `"new URL"`, `"setTimeout"`, `"util.format"`, or a callback: `"Promise(resolve)"`. */
  readonly name: string;
  readonly owner: string | undefined;
  /** Whether ECMAScript itself defines it. */
  readonly isLanguage: boolean;
}

const PLATFORM_TYPES = /\/(?:@types\/node|undici-types)\//;

function tidyOwner(name: string): string {
  const owner = name.replace(/^(?:Readonly|Weak(?=Map|Set)|_)/, "").replace(/(?:Constructor|Like)$/, "");
  return /^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/.test(owner) ? "TypedArray" : owner;
}

function ownerOf({ K }: Context, declaration: Node): string | undefined {
  const owner = findAncestor(
    declaration.parent,
    (node) =>
      isClass(K, node) ||
      is(node, K.InterfaceDeclaration) ||
      is(node, K.VariableDeclaration) ||
      is(node, K.ModuleDeclaration),
  );
  const name = owner && nameOf(K, owner);
  return name && name !== "global" ? tidyOwner(name.replace(/^node:/, "")) : undefined;
}

/** Whether it is a web API, or part of one, in whichever declarations: a runtime's, or those that Wrangler generates. */
function isWebApi(cx: Context, declaration: Node): boolean {
  const { K, compiler } = cx;
  const file = declaration.getSourceFile();
  const statement = findAncestor(declaration, ({ parent }) => is(parent, K.SourceFile) || is(parent, K.ModuleBlock));
  const isVariable = is(statement, K.VariableStatement);
  const named = isVariable ? findAncestor(declaration, ({ parent }) => parent.parent === statement) : statement;
  if (!statement || !named || !WEB_GLOBALS.has(nameOf(K, named)) || compiler.isSource(file.fileName)) return false;
  if (statement.parent !== file) return nameOf(K, statement.parent.parent) === "global";
  return !compiler.isModule(file) || WEB_PACKAGES.has(installedWith(cx, file.fileName)?.name);
}

export const standardNameOf = memoized((cx, declaration: Node): StandardName | undefined => {
  const { K } = cx;
  const { fileName } = declaration.getSourceFile();
  const isDefault = cx.compiler.isDefaultLibrary(fileName);
  if (!isDefault && !PLATFORM_TYPES.test(fileName) && !isWebApi(cx, declaration)) return undefined;
  const isLanguage = isDefault && /\/lib\.es[^/]*$/.test(fileName);
  const owner = ownerOf(cx, declaration);
  if (is(declaration, K.Constructor) || is(declaration, K.ConstructSignature)) {
    return { name: `new ${owner ?? ""}`, owner, isLanguage };
  }
  if (is(declaration, K.FunctionType) && is(declaration.parent, K.Parameter)) {
    return { name: `${owner ?? ""}(${nameOf(K, declaration.parent) ?? ""})`, owner, isLanguage };
  }
  const { parent } = declaration;
  const isAlias = is(declaration, K.FunctionType) && is(parent, K.TypeAliasDeclaration);
  if (isAlias) return { name: parent.name.text, owner, isLanguage };
  const member = nameOf(K, is(declaration, K.FunctionType) ? declaration.parent : declaration);
  return { name: [owner, member].filter(Boolean).join("."), owner, isLanguage };
});
