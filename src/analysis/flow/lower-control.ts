// Loops, labels, `switch` and `try`.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { is } from "../syntax/syntax.js";
import { alternativesOf } from "../types/types.js";
import { newBlock, type Builder, type Detours } from "./builder.js";
import { below, BORROW, KEYS, MOVE, placeAt, type Block } from "./graph.js";
import { lowerCondition } from "./lower-condition.js";
import { bind } from "./lower-pattern.js";
import { hoistFunctions, lowerDeclarations, lowerStatements } from "./lower-block.js";

type Loop = ts.WhileStatement | ts.DoStatement | ts.ForStatement | ts.ForInStatement | ts.ForOfStatement;

/** Lowers a loop up to the start of its body, entering `head` where each turn begins. */
function lowerLoopHead(b: Builder, loop: Loop, head: Block, after: Block): void {
  const { K } = b;
  const body = newBlock();
  if (is(loop, K.ForInStatement) || is(loop, K.ForOfStatement)) {
    const isOf = is(loop, K.ForOfStatement);
    const source = placeAt(b.expression(loop.expression, isOf ? MOVE : BORROW), loop.expression);
    b.enter(head);
    let element = b.read(
      below(source, { key: isOf ? undefined : KEYS, node: loop.expression, iterates: isOf }),
      BORROW,
    );
    if (isOf && loop.awaitModifier) element = b.await(element, loop.expression);
    b.mayGoTo(after);
    b.enter(body);
    const target = is(loop.initializer, K.VariableDeclarationList)
      ? loop.initializer.declarations[0]?.name
      : loop.initializer;
    if (target) bind(b, target, placeAt(element, target));
    return;
  }
  if (is(loop, K.ForStatement) && loop.initializer) {
    if (is(loop.initializer, K.VariableDeclarationList)) lowerDeclarations(b, loop.initializer);
    else b.expression(loop.initializer, BORROW);
  }
  b.enter(head);
  const condition = is(loop, K.ForStatement)
    ? loop.condition
    : is(loop, K.WhileStatement)
      ? loop.expression
      : undefined;
  if (condition) lowerCondition(b, condition, body, after);
  else b.mayGoTo(body);
  b.start(body);
}

export function lowerLoop(b: Builder, loop: Loop, labels: readonly string[]): void {
  const [head, onBreak, onContinue] = [newBlock(), b.target(), b.target()];
  b.jumps.push({ labels, takesBreak: true, onBreak, onContinue });
  lowerLoopHead(b, loop, head, onBreak.block);
  b.statement(loop.statement);
  b.enter(onContinue.block);
  if (is(loop, b.K.ForStatement) && loop.incrementor) b.expression(loop.incrementor, BORROW);
  if (is(loop, b.K.DoStatement)) lowerCondition(b, loop.expression, head, onBreak.block);
  else b.mayGoTo(head);
  b.jumps.pop();
  b.start(onBreak.block);
}

export function lowerLabelled(b: Builder, statement: ts.LabeledStatement, outerLabels: readonly string[]): void {
  const labels = [...outerLabels, statement.label.text];
  const onBreak = b.target();
  b.jumps.push({ labels, takesBreak: false, onBreak });
  b.statement(statement.statement, labels);
  b.jumps.pop();
  b.enter(onBreak.block);
}

export function lowerJump(b: Builder, statement: ts.BreakStatement | ts.ContinueStatement): void {
  const isBreak = is(statement, b.K.BreakStatement);
  const label = statement.label?.text;
  const jumps = b.jumps.findLast(
    ({ labels, takesBreak, onContinue }) => (label ? labels.includes(label) : takesBreak) && (isBreak || onContinue),
  );
  const target = isBreak ? jumps?.onBreak : jumps?.onContinue;
  // Without a target this is a syntax error, which TypeScript reports.
  if (target) b.jump(target);
}

/** Whether the cases name every literal that the value can be. */
function isExhaustive({ cx, K }: Builder, statement: ts.SwitchStatement): boolean {
  const { compiler } = cx;
  const literalsOf = (node: Node): (string | undefined)[] =>
    alternativesOf(cx, compiler.typeAt(node)).map((type) =>
      type.flags & compiler.typeFlags.Unit ? compiler.typeToString(type) : undefined,
    );
  const possible = literalsOf(statement.expression);
  if (possible.includes(undefined)) return false;
  const cases = Array.from(statement.caseBlock.clauses, (clause) =>
    is(clause, K.CaseClause) ? literalsOf(clause.expression) : [],
  );
  const covered = new Set(cases.filter((literals) => literals.length === 1).flat());
  return possible.every((literal) => covered.has(literal));
}

export function lowerSwitch(b: Builder, statement: ts.SwitchStatement): void {
  const { K } = b;
  const onBreak = b.target();
  const clauses = Array.from(statement.caseBlock.clauses, (clause) => ({ clause, block: newBlock() }));
  b.expression(statement.expression, BORROW);
  for (const { clause } of clauses) hoistFunctions(b, clause.statements);
  for (const { clause, block } of clauses) {
    if (!is(clause, K.CaseClause)) continue;
    b.expression(clause.expression, BORROW);
    b.mayGoTo(block);
    b.enter(newBlock());
  }
  const fallback = clauses.find(({ clause }) => is(clause, K.DefaultClause))?.block;
  if (fallback ?? !isExhaustive(b, statement)) b.mayGoTo(fallback ?? onBreak.block);
  b.stop();
  b.jumps.push({ labels: [], takesBreak: true, onBreak });
  for (const { clause, block } of clauses) {
    b.enter(block);
    for (const inner of clause.statements) b.statement(inner);
  }
  b.jumps.pop();
  b.enter(onBreak.block);
}

function lowerTryCatch(b: Builder, { tryBlock, catchClause }: ts.TryStatement): void {
  if (!catchClause) {
    lowerStatements(b, tryBlock.statements);
    return;
  }
  const { handler, isGuarded } = b;
  const [caught, after] = [newBlock(), newBlock()];
  Object.assign(b, { handler: caught, isGuarded: true });
  b.mayGoTo(caught);
  b.enter(newBlock());
  lowerStatements(b, tryBlock.statements);
  b.mayGoTo(after);
  Object.assign(b, { handler, isGuarded });
  b.start(caught);
  const error = b.define((to) => ({ op: "catch", to }));
  const name = catchClause.variableDeclaration?.name;
  if (name) bind(b, name, placeAt(error, name));
  lowerStatements(b, catchClause.block.statements);
  b.enter(after);
}

/** Each way out runs its own copy of the `finally`, so that what holds on one is not mixed into another. */
export function lowerTry(b: Builder, statement: ts.TryStatement): void {
  if (!statement.finallyBlock) {
    lowerTryCatch(b, statement);
    return;
  }
  const { handler } = b;
  const [thrown, after] = [newBlock(), b.target()];
  const detours: Detours = new Map();
  b.finalizers.push(detours);
  b.handler = thrown;
  b.enter(newBlock());
  lowerTryCatch(b, statement);
  b.jump(after);
  b.finalizers.pop();
  b.handler = handler;

  b.start(thrown);
  b.statement(statement.finallyBlock);
  b.leave("throw", undefined, statement);
  for (const [target, entry] of detours) {
    b.start(entry);
    b.statement(statement.finallyBlock);
    b.jump(target);
  }
  b.start(after.block);
}
