import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { is, isAssignment, isReference, isTypeNode, known, unwrap, walk } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { below, BORROW, MOVE, placeAt, type Operand, type Use } from "./graph.js";
import { lowerCall } from "./lower-call.js";
import { lowerClass } from "./lower-class.js";
import { lowerConditional, lowerShortCircuit, operandsOf } from "./lower-condition.js";
import { lowerArray, lowerJsx, lowerObject } from "./lower-literal.js";
import { assign } from "./lower-pattern.js";
import { lowerPlace, lowerTarget } from "./lower-place.js";

function concat(b: Builder, from: Operand[], node: Node): Operand {
  return from.some((operand) => operand !== undefined)
    ? b.define((to) => ({ op: "concat", to, from, node }))
    : undefined;
}

function lowerAssignment(b: Builder, node: ts.BinaryExpression, use: Use): Operand {
  const { K } = b;
  const operator = node.operatorToken.kind;
  if (operator === K.EqualsToken) return assign(b, node.left, node.right, node, use);
  const target = lowerTarget(b, node.left);
  const old = b.read(target, BORROW);
  if (operator >= K.BarBarEqualsToken && operator <= K.QuestionQuestionEqualsToken) {
    b.maybe(() => b.write(target, lowerExpression(b, node.right, MOVE), node));
    return b.read(target, use);
  }
  const operand = lowerExpression(b, node.right, BORROW);
  const value = operator === K.PlusEqualsToken ? concat(b, [old, operand], node) : undefined;
  b.write(target, value, node);
  return value;
}

function lowerBinary(b: Builder, node: ts.BinaryExpression, use: Use): Operand {
  const { K } = b;
  const operator = node.operatorToken.kind;
  if (isAssignment(K, node)) return lowerAssignment(b, node, use);
  if (operator === K.AmpersandAmpersandToken || operator === K.BarBarToken || operator === K.QuestionQuestionToken) {
    return lowerShortCircuit(b, node, use);
  }
  const isComma = operator === K.CommaToken;
  const values = operandsOf(b, node).map((operand, index, all) =>
    lowerExpression(b, operand, isComma && index === all.length - 1 ? use : BORROW),
  );
  if (operator === K.PlusToken) return concat(b, values, node);
  return isComma ? values.at(-1) : undefined;
}

function lowerYield(b: Builder, node: ts.YieldExpression): Operand {
  const value = node.expression && lowerExpression(b, node.expression, MOVE);
  const elements = (): Operand => b.read(below(placeAt(value, node), { key: undefined, node, iterates: true }), BORROW);
  b.leave("yield", node.asteriskToken ? elements() : value, node);
  // A generator counts as what it returns, as a promise does.
  return node.asteriskToken ? value : undefined;
}

/** Syntax with no rule of its own moves and leaks every variable that it mentions. */
export function lowerUnmodelled(b: Builder, root: Node): undefined {
  walk(root, (node) => {
    if (is(node, b.K.Identifier) && isReference(b.K, node)) b.leave("unmodelled", lowerExpression(b, node, MOVE), root);
    return !isTypeNode(b.K, node);
  });
}

export function lowerExpression(b: Builder, expression: Node, use: Use): Operand {
  b.descend();
  const value = dispatch(b, unwrap(b.K, expression), use);
  b.ascend();
  return value;
}

function dispatch(b: Builder, expression: Node, use: Use): Operand {
  const { K } = b;
  const node = known(expression);
  switch (node.kind) {
    case K.Identifier:
    case K.ThisKeyword:
    case K.SuperKeyword:
    case K.PropertyAccessExpression:
    case K.ElementAccessExpression:
      return b.read(lowerPlace(b, node, use), use);
    case K.CallExpression:
    case K.NewExpression:
    case K.TaggedTemplateExpression:
      return lowerCall(b, node, use);
    case K.BinaryExpression:
      return lowerBinary(b, node, use);
    case K.ConditionalExpression:
      return lowerConditional(b, node, use);
    case K.TemplateExpression:
      return concat(
        b,
        Array.from(node.templateSpans, (span) => lowerExpression(b, span.expression, BORROW)),
        node,
      );
    case K.ArrayLiteralExpression:
      return lowerArray(b, node, use);
    case K.ObjectLiteralExpression:
      return lowerObject(b, node, use);
    case K.JsxElement:
    case K.JsxSelfClosingElement:
    case K.JsxFragment:
      return lowerJsx(b, node);
    case K.ArrowFunction:
    case K.FunctionExpression:
      return b.closure(node);
    case K.ClassExpression:
      return lowerClass(b, node);
    case K.AwaitExpression:
      return b.await(lowerExpression(b, node.expression, MOVE), node);
    case K.YieldExpression:
      return lowerYield(b, node);
    case K.DeleteExpression:
      return void b.write(lowerPlace(b, node.expression, BORROW), undefined, node);
    case K.TypeOfExpression:
    case K.VoidExpression:
      return void lowerExpression(b, node.expression, BORROW);
    case K.PrefixUnaryExpression: {
      const operand = lowerExpression(b, node.operand, BORROW);
      return node.operator === K.PlusToken ? concat(b, [operand], node) : undefined;
    }
    case K.PostfixUnaryExpression:
      return void lowerExpression(b, node.operand, BORROW);
    case K.StringLiteral:
    case K.NumericLiteral:
    case K.BigIntLiteral:
    case K.RegularExpressionLiteral:
    case K.NoSubstitutionTemplateLiteral:
    case K.TrueKeyword:
    case K.FalseKeyword:
    case K.NullKeyword:
    case K.OmittedExpression:
    case K.PrivateIdentifier:
    case K.MetaProperty:
    case K.ImportKeyword:
      return undefined;
    default:
      return lowerUnmodelled(b, node);
  }
}
