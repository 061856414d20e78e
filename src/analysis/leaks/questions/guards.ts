// What a test around a computed read says of it. The checker narrows neither `any` nor most such reads.
//
//   to[name] = typeof from[name] === "object" ? merge(to[name], from[name]) : from[name];

import type ts from "typescript";
import { mentionsIn } from "../../calls/mentions.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { contains, dottedName, is, isAccess, isAssignment, isFunction, nameOf, unwrap } from "../../syntax/syntax.js";

const OBJECT_TESTS = /(?:^|\.)is(?:Plain)?(?:Object|Record|Array)$/;

function testsForObject(cx: Context, condition: Node, text: string): boolean {
  const { K } = cx;
  const test = unwrap(K, condition);
  if (is(test, K.CallExpression))
    return OBJECT_TESTS.test(dottedName(K, test.expression) ?? "") && test.arguments[0]?.getText() === text;
  if (!is(test, K.BinaryExpression)) return false;
  const { left, right, operatorToken } = test;
  if (operatorToken.kind === K.AmpersandAmpersandToken)
    return testsForObject(cx, left, text) || testsForObject(cx, right, text);
  const isEquality = operatorToken.kind === K.EqualsEqualsEqualsToken || operatorToken.kind === K.EqualsEqualsToken;
  const isTypeof = isEquality && is(left, K.TypeOfExpression) && left.expression.getText() === text;
  return isTypeof && is(right, K.StringLiteral) && right.text === "object";
}

/** The condition that has held when a node runs, if its parent has one. */
function conditionFor({ K }: Context, node: Node): Node | undefined {
  const { parent } = node;
  if (is(parent, K.IfStatement)) return parent.thenStatement === node ? parent.expression : undefined;
  return is(parent, K.ConditionalExpression) && parent.whenTrue === node ? parent.condition : undefined;
}

export const isTestedToBeObject = memoized((cx, access: Node): boolean => {
  for (let node = access; !isFunction(cx.K, node) && !is(node, cx.K.SourceFile); node = node.parent) {
    const condition = conditionFor(cx, node);
    if (condition && testsForObject(cx, condition, access.getText())) return true;
  }
  return false;
});

/** Whether a function sets a property of its parameter, which fails for a string. */
export const isFilled = memoized((cx, parameter: ts.ParameterDeclaration): boolean => {
  const { K } = cx;
  return mentionsIn(cx, parameter.getSourceFile(), nameOf(K, parameter) ?? "").some((mention) => {
    const { parent: access } = mention;
    if (!contains(parameter.parent, mention) || !isAccess(K, access) || access.expression !== mention) return false;
    return isAssignment(K, access.parent) && access.parent.left === access;
  });
});
