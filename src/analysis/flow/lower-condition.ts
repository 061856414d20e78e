// Everything that evaluates only some of its operands.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { is, unwrap } from "../syntax/syntax.js";
import { newBlock, type Builder } from "./builder.js";
import { BORROW, type Assumption, type Block, type Temp, type Use } from "./graph.js";
import { variableAt } from "./variables.js";

/** The operands of `a + b + c`, without recursion: such a chain can be thousands long. */
export function operandsOf({ K }: Builder, chain: ts.BinaryExpression): Node[] {
  const operands: Node[] = [];
  let node: Node = chain;
  for (; is(node, K.BinaryExpression) && node.operatorToken.kind === chain.operatorToken.kind; node = node.left) {
    operands.push(node.right);
  }
  return [node, ...operands.reverse()];
}

interface Test extends Partial<Pick<Assumption, "test" | "equals">> {
  readonly subject: Node | undefined;
  /** Whether the condition is true where the test fails. */
  readonly isNegated?: boolean;
}

function comparisonIn({ K }: Builder, { left, right, operatorToken: { kind } }: ts.BinaryExpression): Test {
  const isEqual = kind === K.EqualsEqualsToken || kind === K.EqualsEqualsEqualsToken;
  if (!isEqual && kind !== K.ExclamationEqualsToken && kind !== K.ExclamationEqualsEqualsToken)
    return { subject: undefined };
  if (is(right, K.StringLiteral)) {
    const isTypeof = is(left, K.TypeOfExpression);
    return { subject: isTypeof ? left.expression : left, equals: { text: right.text, isTypeof }, isNegated: !isEqual };
  }
  const isUnset = is(right, K.NullKeyword) || (is(right, K.Identifier) && right.text === "undefined");
  return { subject: isUnset ? left : undefined, isNegated: isEqual };
}

/** The variable that a condition tests, and how. */
function testIn(b: Builder, node: Node): Test {
  const { K } = b;
  if (is(node, K.CallExpression))
    return { subject: node.arguments[1] ? undefined : node.arguments[0], test: node.expression };
  if (!is(node, K.BinaryExpression)) return { subject: node };
  return node.operatorToken.kind === K.InstanceOfKeyword
    ? { subject: node.left, test: node.right }
    : comparisonIn(b, node);
}

function lowerTest(b: Builder, node: Node, whenTrue: Block, whenFalse: Block): void {
  b.expression(node, BORROW);
  const { subject, test, equals, isNegated = false } = testIn(b, node);
  if (!is(subject, b.K.Identifier)) {
    b.mayGoTo(whenTrue);
    b.mayGoTo(whenFalse);
    return;
  }
  const edges = [whenTrue, whenFalse].map((target) => ({ target, edge: newBlock() }));
  for (const { edge } of edges) b.mayGoTo(edge);
  edges.forEach(({ target, edge }, index) => {
    b.start(edge);
    b.emit({ op: "assume", variable: variableAt(b.cx, subject), test, equals, holds: !index !== isNegated });
    b.mayGoTo(target);
  });
}

/** Ends the current block with edges to where a condition leads. */
export function lowerCondition(b: Builder, condition: Node, whenTrue: Block, whenFalse: Block): void {
  const { K } = b;
  const node = unwrap(K, condition);
  const operator = is(node, K.BinaryExpression) ? node.operatorToken.kind : undefined;
  b.descend();
  if (is(node, K.TrueKeyword)) b.mayGoTo(whenTrue);
  else if (is(node, K.FalseKeyword)) b.mayGoTo(whenFalse);
  else if (is(node, K.NumericLiteral)) b.mayGoTo(Number(node.text) ? whenTrue : whenFalse);
  else if (is(node, K.PrefixUnaryExpression) && node.operator === K.ExclamationToken) {
    lowerCondition(b, node.operand, whenFalse, whenTrue);
  } else if (is(node, K.BinaryExpression) && (operator === K.AmpersandAmpersandToken || operator === K.BarBarToken)) {
    for (const operand of operandsOf(b, node).slice(0, -1)) {
      const next = newBlock();
      if (operator === K.BarBarToken) lowerCondition(b, operand, whenTrue, next);
      else lowerCondition(b, operand, next, whenFalse);
      b.start(next);
    }
    lowerCondition(b, node.right, whenTrue, whenFalse);
  } else if (is(node, K.BinaryExpression) && operator === K.CommaToken) {
    b.expression(node.left, BORROW);
    lowerCondition(b, node.right, whenTrue, whenFalse);
  } else {
    lowerTest(b, node, whenTrue, whenFalse);
  }
  b.ascend();
}

export function lowerConditional(b: Builder, conditional: ts.ConditionalExpression, use: Use): Temp {
  const [to, after] = [b.temp(), newBlock()];
  let rest: Node = conditional;
  for (; is(rest, b.K.ConditionalExpression); rest = rest.whenFalse) {
    const [whenTrue, whenFalse] = [newBlock(), newBlock()];
    lowerCondition(b, rest.condition, whenTrue, whenFalse);
    b.start(whenTrue);
    b.emit({ op: "copy", to, from: b.expression(rest.whenTrue, use) });
    b.mayGoTo(after);
    b.start(whenFalse);
  }
  b.emit({ op: "copy", to, from: b.expression(rest, use) });
  b.enter(after);
  return to;
}

/** `&&`, `||` and `??` as values. */
export function lowerShortCircuit(b: Builder, chain: ts.BinaryExpression, use: Use): Temp {
  const [to, after] = [b.temp(), newBlock()];
  const isAnd = chain.operatorToken.kind === b.K.AmpersandAmpersandToken;
  b.emit({ op: "copy", to, from: undefined });
  for (const operand of operandsOf(b, chain).slice(0, -1)) {
    const next = newBlock();
    // `&&` gives its left side only when that is falsy, which no secret is.
    if (isAnd) lowerCondition(b, operand, next, after);
    else {
      b.emit({ op: "copy", to, from: b.expression(operand, use) });
      b.mayGoTo(after);
      b.mayGoTo(next);
    }
    b.start(next);
  }
  b.emit({ op: "copy", to, from: b.expression(chain.right, use) });
  b.enter(after);
  return to;
}
