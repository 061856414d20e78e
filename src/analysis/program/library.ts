// Recognises this package's own declarations, wherever it is installed and however its names were imported.

import type { CompilerSymbol, Node, SourceFile } from "../compiler/compiler.js";
import { memoized, type Context } from "./context.js";
import { is, isClass, nameOf } from "../syntax/syntax.js";

/** A bare `node` would match every file of `@types/node`, and each match costs a look at the file. */
const MODULE_PATH = /\/(?:(?:runtime|numerals|seal)\/([\w-]+)|(?:src|dist)\/(node|guard|fixed)\/[\w-]+)\.(?:d\.)?ts$/;
const MARKER = "/*! secretally */";

/** The module's name, such as `"secret"`, `"node"` or `"guard"`, if the file is one of ours that the analysis knows. */
export function libraryModuleOf(fileName: string, load: () => SourceFile | undefined): string | undefined {
  const [, file, entryPoint] = MODULE_PATH.exec(fileName) ?? [];
  const name = file ?? entryPoint;
  return name && load()?.text.startsWith(MARKER) ? name : undefined;
}

export const libraryModuleNamed = memoized((cx, fileName: string) =>
  libraryModuleOf(fileName, () => cx.compiler.sourceFile(fileName)),
);

export function resolveAlias(cx: Context, symbol: CompilerSymbol): CompilerSymbol {
  return symbol.flags & cx.compiler.symbolFlags.Alias ? cx.compiler.aliasTargetOf(symbol) : symbol;
}

/** The name under which the library declares a symbol. */
export const libraryNameOf = memoized((cx, symbol: CompilerSymbol): string | undefined => {
  const target = resolveAlias(cx, symbol);
  const fileName = cx.compiler.declaringFileOf(target);
  return fileName && libraryModuleNamed(cx, fileName) ? target.name : undefined;
});

/** `"Secret.new"`, `"declassify"` and so on, for the declaration of one of the library's functions. */
export function libraryFunctionOf(cx: Context, declaration: Node): string | undefined {
  if (!libraryModuleNamed(cx, declaration.getSourceFile().fileName)) return undefined;
  const name = nameOf(cx.K, declaration);
  return isClass(cx.K, declaration.parent) ? `${nameOf(cx.K, declaration.parent) ?? ""}.${name ?? ""}` : name;
}

/** The last identifier of a type reference's name. */
export function typeNameOf({ K }: Context, reference: Node): Node | undefined {
  const name = is(reference, K.TypeReference)
    ? reference.typeName
    : is(reference, K.ImportType)
      ? reference.qualifier
      : undefined;
  return is(name, K.QualifiedName) ? name.right : name;
}

/** What a type reference names, through imports. */
export const referencedSymbol = memoized((cx, reference: Node): CompilerSymbol | undefined => {
  const name = typeNameOf(cx, reference);
  const symbol = name && cx.compiler.symbolAt(name);
  return symbol && resolveAlias(cx, symbol);
});

export function referencedLibraryName(cx: Context, reference: Node): string | undefined {
  const symbol = referencedSymbol(cx, reference);
  return symbol && libraryNameOf(cx, symbol);
}

export function typeArgumentNodesOf(reference: Node): readonly Node[] {
  return (reference as { typeArguments?: readonly Node[] }).typeArguments ?? [];
}
