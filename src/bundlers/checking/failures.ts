// The ways in which a module can go unchecked. None of them is silent.

import { CODES, spanOf } from "../../analysis/findings/findings.js";
import type { Context } from "../../analysis/program/context.js";
import { is } from "../../analysis/syntax/syntax.js";
import { locationOf, startOfFile, type Location, type Problem } from "../../workspace/project.js";

const PACKAGE = "secretally";

export function failureAt(place: Location, message: string, severity: Problem["severity"] = "error"): Problem {
  const name = "analysis-failed";
  return { ...place, code: CODES[name], name, severity, message: `${message} (${name})`, related: [] };
}

/** A bundler may find what TypeScript does not. Every secret would then be an `any`, and nobody reports type errors. */
export function unresolvedImportsIn({ compiler, K }: Context, fileName: string): Problem[] {
  const file = compiler.textOf(fileName).includes(PACKAGE) ? compiler.sourceFile(fileName) : undefined;
  if (!file) return [];
  const resolved = new Set(compiler.importsOf(fileName).map(({ specifier }) => specifier));
  return file.statements.flatMap((statement) => {
    const from =
      (is(statement, K.ImportDeclaration) || is(statement, K.ExportDeclaration)) && statement.moduleSpecifier;
    if (!from || !is(from, K.StringLiteral) || from.text.split("/")[0] !== PACKAGE || resolved.has(from.text))
      return [];
    const message = `This file is not checked: TypeScript cannot find "${from.text}". Install it here, and see to the tsconfig's "moduleResolution" and "paths".`;
    return failureAt(locationOf(spanOf(from)), message);
  });
}

/** For code that no parser of ours can read, so that the package's name in quotes must do as a sign. */
export function unreadableCodeIn(path: string, code: string): Problem[] {
  const isNamed = [`"`, `'`].some((quote) => [quote, "/"].some((end) => code.includes(quote + PACKAGE + end)));
  const message =
    "This module uses secretally but is not checked, as it is no file that TypeScript can read. Move that code to a .ts file.";
  return isNamed ? [failureAt(startOfFile(path), message, "warning")] : [];
}

export function tooLateToFill(path: string): Problem {
  return failureAt(
    startOfFile(path),
    "Another plugin took this file first, so its left-out limits cannot be filled in. Put secretally before that plugin, or pass the limits as values.",
  );
}
