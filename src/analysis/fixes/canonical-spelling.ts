import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { insertAt, replaceNode, spanOf, type Edit, type Fix } from "../findings/findings.js";
import { libraryNameOf, referencedLibraryName, typeNameOf } from "../program/library.js";
import { spell, type Family } from "../evaluator/spelling.js";
import { findAncestor, is } from "../syntax/syntax.js";
import { freeName } from "./names.js";

interface Imports {
  /** The local name of each library type that the file imports. */
  readonly locals: Map<string, string>;
  /** Where more can be added. */
  anchor?: { readonly bindings: ts.NamedImports; readonly isTypeOnly: boolean };
}

/** TypeScript 5.9 renamed the field. */
function isTypeOnly({ K }: Context, clause: object | undefined): boolean {
  const { isTypeOnly: isMarked, phaseModifier } = clause as { isTypeOnly?: boolean; phaseModifier?: ts.SyntaxKind };
  return isMarked === true || phaseModifier === K.TypeKeyword;
}

function importsOf(cx: Context, file: ts.SourceFile): Imports {
  const { K } = cx;
  const imports: Imports = { locals: new Map() };
  for (const statement of file.statements) {
    if (!is(statement, K.ImportDeclaration)) continue;
    const bindings = statement.importClause?.namedBindings;
    if (!is(bindings, K.NamedImports)) continue;
    for (const { name } of bindings.elements) {
      const symbol = cx.compiler.symbolAt(name);
      const exported = symbol && libraryNameOf(cx, symbol);
      if (exported) imports.locals.set(exported, name.text);
    }
    if (
      bindings.elements.length &&
      is(statement.moduleSpecifier, K.StringLiteral) &&
      statement.moduleSpecifier.text === "secretally"
    ) {
      imports.anchor = { bindings, isTypeOnly: isTypeOnly(cx, statement.importClause) };
    }
  }
  return imports;
}

/** One edit for each name, so that several fixes in one file can share them. */
function importEdit({ K }: Context, file: ts.SourceFile, { anchor }: Imports, binding: string): Edit {
  const last = anchor?.bindings.elements.at(-1);
  if (anchor && last) return insertAt(last.end, `, ${anchor.isTypeOnly ? "" : "type "}${binding}`);
  const first = file.statements.find((statement) => is(statement, K.ImportDeclaration)) ?? file.statements[0] ?? file;
  return insertAt(
    spanOf(first).start,
    `import type { ${binding} } from "secretally";${file.text.includes("\r\n") ? "\r\n" : "\n"}`,
  );
}

/** The module that an import, or a type that starts with `import(…)`, names. */
function specifierOf({ K }: Context, node: Node | undefined): Node | undefined {
  if (is(node, K.ImportType)) return is(node.argument, K.LiteralType) ? node.argument.literal : undefined;
  if (is(node, K.ImportEqualsDeclaration)) return (node.moduleReference as { expression?: Node }).expression;
  const statement = findAncestor(node, (ancestor) => is(ancestor, K.ImportDeclaration));
  return is(statement, K.ImportDeclaration) ? statement.moduleSpecifier : undefined;
}

/** `lib.` in `lib.Sum<…>`, where `lib` is the library itself. */
function qualifierOf(cx: Context, reference: Node): string | undefined {
  const name = typeNameOf(cx, reference);
  if (!name || !referencedLibraryName(cx, reference)) return undefined;
  const symbol = is(name.parent, cx.K.QualifiedName) ? cx.compiler.symbolAt(name.parent.left) : undefined;
  const specifier = specifierOf(cx, symbol ? cx.compiler.declarationsOf(symbol)[0] : reference);
  const { file, start } = spanOf(reference);
  const isLibrary = is(specifier, cx.K.StringLiteral) && specifier.text === "secretally";
  return isLibrary ? file.text.slice(start, spanOf(name).start) : undefined;
}

export function respell(cx: Context, reference: Node, value: bigint, family: Family): Fix {
  const file = reference.getSourceFile();
  const qualifier = qualifierOf(cx, reference);
  const imports = importsOf(cx, file);
  const edits: Edit[] = [];
  const spelling = spell(value, family, (exported) => {
    if (qualifier) return qualifier + exported;
    if (!cx.compiler.isModule(file)) return `import("secretally").${exported}`;
    let local = imports.locals.get(exported);
    if (!local) {
      local = freeName(cx, file, exported, "_");
      imports.locals.set(exported, local);
      edits.push(importEdit(cx, file, imports, local === exported ? local : `${exported} as ${local}`));
    }
    return local;
  });
  return {
    kind: "canonical-spelling",
    title: `Write ${spelling}`,
    edits: [...edits, replaceNode(reference, spelling)],
  };
}
