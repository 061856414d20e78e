import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { hasModifier, is, known } from "../syntax/syntax.js";
import { newBlock, type Builder } from "./builder.js";
import { BORROW, MOVE, placeAt } from "./graph.js";
import { lowerClass } from "./lower-class.js";
import { lowerCondition } from "./lower-condition.js";
import { lowerJump, lowerLabelled, lowerLoop, lowerSwitch, lowerTry } from "./lower-control.js";
import { lowerExpression, lowerUnmodelled } from "./lower-expression.js";
import { declare, lowerDeclarations, lowerStatements } from "./lower-block.js";
import { variableDeclaredBy } from "./variables.js";

function lowerIf(b: Builder, statement: ts.IfStatement): void {
  const after = newBlock();
  let rest: Node | undefined = statement;
  // A chain of `else if` can be far longer than the nesting limit.
  for (; is(rest, b.K.IfStatement); rest = rest.elseStatement) {
    const [whenTrue, whenFalse] = [newBlock(), newBlock()];
    lowerCondition(b, rest.expression, whenTrue, whenFalse);
    b.start(whenTrue);
    lowerStatement(b, rest.thenStatement);
    b.mayGoTo(after);
    b.start(whenFalse);
  }
  if (rest) lowerStatement(b, rest);
  b.enter(after);
}

export function lowerStatement(b: Builder, statement: Node, labels: readonly string[] = []): void {
  if (hasModifier(statement, b.K.DeclareKeyword)) return;
  b.descend();
  dispatch(b, statement, labels);
  b.ascend();
}

function dispatch(b: Builder, statement: Node, labels: readonly string[]): void {
  const { K } = b;
  const node = known(statement);
  switch (node.kind) {
    case K.ExpressionStatement:
      return void lowerExpression(b, node.expression, BORROW);
    case K.VariableStatement:
      return lowerDeclarations(b, node.declarationList);
    case K.Block:
    case K.ModuleBlock:
      return lowerStatements(b, node.statements);
    case K.IfStatement:
      return lowerIf(b, node);
    case K.WhileStatement:
    case K.DoStatement:
    case K.ForStatement:
    case K.ForInStatement:
    case K.ForOfStatement:
      return lowerLoop(b, node, labels);
    case K.SwitchStatement:
      return lowerSwitch(b, node);
    case K.LabeledStatement:
      return lowerLabelled(b, node, labels);
    case K.BreakStatement:
    case K.ContinueStatement:
      return lowerJump(b, node);
    case K.TryStatement:
      return lowerTry(b, node);
    case K.ReturnStatement:
      return b.return(node.expression && lowerExpression(b, node.expression, MOVE), node);
    case K.ThrowStatement:
      b.leave("throw", lowerExpression(b, node.expression, MOVE), node);
      return b.stop();
    case K.ClassDeclaration:
      return declare(b, node.name, lowerClass(b, node));
    case K.ModuleDeclaration:
      return node.body && lowerStatement(b, node.body);
    case K.EnumDeclaration:
      for (const { initializer } of node.members) if (initializer) lowerExpression(b, initializer, BORROW);
      return;
    case K.ExportAssignment:
      return b.write(placeAt(variableDeclaredBy(b.cx, node), node), lowerExpression(b, node.expression, MOVE), node);
    case K.FunctionDeclaration:
    case K.InterfaceDeclaration:
    case K.TypeAliasDeclaration:
    case K.ImportDeclaration:
    case K.ImportEqualsDeclaration:
    case K.ExportDeclaration:
    case K.NamespaceExportDeclaration:
    case K.EmptyStatement:
    case K.DebuggerStatement:
      return;
    default:
      // TypeScript 7 turns JSDoc's @typedef and @import into statements.
      if (!/^JS(?:TypeAlias|Import)Declaration$/.test(K[statement.kind])) lowerUnmodelled(b, node);
  }
}
