// Lists of statements, and what they declare.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { is } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { placeAt, type Operand } from "./graph.js";
import { assign } from "./lower-pattern.js";
import { variableAt } from "./variables.js";

export function declare(b: Builder, name: ts.Identifier | undefined, value: Operand): void {
  if (name) b.write(placeAt(variableAt(b.cx, name), name), value, name);
}

export function hoistFunctions(b: Builder, statements: readonly Node[]): void {
  for (const statement of statements) {
    if (is(statement, b.K.FunctionDeclaration) && statement.body) declare(b, statement.name, b.closure(statement));
  }
}

export function lowerStatements(b: Builder, statements: readonly Node[]): void {
  hoistFunctions(b, statements);
  for (const statement of statements) b.statement(statement);
}

export function lowerDeclarations(b: Builder, list: ts.VariableDeclarationList): void {
  const isVar = !(list.flags & b.cx.compiler.nodeFlags.BlockScoped);
  for (const declaration of list.declarations) {
    if (declaration.initializer) assign(b, declaration.name, declaration.initializer, declaration);
    // Unlike `let x;`, `var x;` keeps the old value.
    else if (!isVar && is(declaration.name, b.K.Identifier)) declare(b, declaration.name, undefined);
  }
}
