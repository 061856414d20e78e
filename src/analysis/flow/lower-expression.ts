import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import {
  accessedKey,
  is,
  isAccess,
  isAssignment,
  isReference,
  isTypeNode,
  known,
  unwrap,
  walk,
} from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { below, BORROW, KEYS, MOVE, placeAt, type Operand, type Place, type Step, type Use } from "./graph.js";
import { isOptional, lowerAwait, lowerCall } from "./lower-call.js";
import { lowerClass } from "./lower-class.js";
import { lowerConditional, lowerShortCircuit, operandsOf } from "./lower-condition.js";
import { lowerArray, lowerJsx, lowerObject } from "./lower-literal.js";
import { assign } from "./lower-pattern.js";
import { thisOf, thisOwnerOf, variableAt } from "./variables.js";

/** The step that an access takes, and the value of its key where that is computed. */
export function lowerStep(
  b: Builder,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): [Step, Operand] {
  const step = { key: accessedKey(b.K, access), node: access };
  if (step.key !== undefined || !is(access, b.K.ElementAccessExpression)) return [step, undefined];
  const lowerKey = (): Operand => lowerExpression(b, access.argumentExpression, BORROW);
  return [step, isOptional(b, access) ? b.maybe(lowerKey) : lowerKey()];
}

/** Evaluates as much of an expression as it takes to name its value as a place. */
export function lowerPlace(b: Builder, expression: Node, use: Use): Place {
  const { K, cx } = b;
  const node = unwrap(K, expression);
  if (is(node, K.Identifier)) return placeAt(node.text === "undefined" ? undefined : variableAt(cx, node), node);
  if (is(node, K.ThisKeyword) || is(node, K.SuperKeyword)) return placeAt(thisOf(cx, thisOwnerOf(cx, node)), node);
  if (!isAccess(K, node)) return placeAt(lowerExpression(b, node, use), node);
  b.descend();
  const base = lowerPlace(b, node.expression, { kind: "base", access: node, result: use });
  b.ascend();
  return below(base, lowerStep(b, node)[0]);
}

/** A place to be written. A computed key is stored too. */
export function lowerTarget(b: Builder, expression: Node): Place {
  const node = unwrap(b.K, expression);
  if (!isAccess(b.K, node)) return lowerPlace(b, node, BORROW);
  const base = lowerPlace(b, node.expression, BORROW);
  const [step, key] = lowerStep(b, node);
  if (key !== undefined) b.write(below(base, { key: KEYS, node }), key, node);
  return below(base, step);
}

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

function lowerYield(b: Builder, node: ts.YieldExpression): undefined {
  const value = node.expression && lowerExpression(b, node.expression, MOVE);
  const elements = (): Operand => b.read(below(placeAt(value, node), { key: undefined, node }), BORROW);
  b.leave("yield", node.asteriskToken ? elements() : value, node);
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
      return lowerAwait(b, node);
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
