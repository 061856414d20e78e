import type { Node } from "../compiler/compiler.js";
import { ADDERS, argumentsOf, is, isAccess, methodOf, unwrap, walk } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { BORROW, type Argument, type CallSite, type Temp, type Use } from "./graph.js";
import { isOptional, lowerStep } from "./lower-place.js";

function lowerArguments(b: Builder, call: CallSite): Argument[] {
  const { K } = b;
  const lower = (node: Node, index: number): Argument => {
    const isSpread = is(node, K.SpreadElement);
    return {
      node,
      isSpread,
      from: b.expression(isSpread ? node.expression : node, { kind: "argument", call, index }),
    };
  };
  if (!is(call, K.TaggedTemplateExpression)) return Array.from(argumentsOf(call), lower);
  const spans = is(call.template, K.TemplateExpression) ? call.template.templateSpans : [];
  const strings = { node: call.template, isSpread: false, from: undefined };
  return [strings, ...Array.from(spans, (span, index) => lower(span.expression, index + 1))];
}

/** Whether an object is only ever looked at through a constant of the loop, so that no turn sees an earlier one's. */
function endsWithTurn({ K, cx }: Builder, creation: Node): boolean {
  const declaration = creation.parent;
  if (!is(creation, K.NewExpression) || !is(declaration, K.VariableDeclaration)) return false;
  const { name, parent: list } = declaration;
  let isContained = is(name, K.Identifier) && !!(list.flags & cx.compiler.nodeFlags.Const);
  walk(list.parent.parent, (node) => {
    const { parent } = node;
    const isMention = node !== name && is(node, K.Identifier) && is(name, K.Identifier) && node.text === name.text;
    const isLookedAt =
      isAccess(K, parent) ||
      parent.kind === K.TemplateSpan ||
      (is(parent, K.CallExpression) && !ADDERS.has(methodOf(K, parent)?.name));
    return (isContained &&= !isMention || isLookedAt);
  });
  return isContained;
}

export function lowerCall(b: Builder, node: CallSite, use: Use): Temp {
  const { K } = b;
  const callee = unwrap(K, is(node, K.TaggedTemplateExpression) ? node.tag : node.expression);
  const isMethod = isAccess(K, callee) && !is(node, K.NewExpression);
  const isSuper = is(callee, K.SuperKeyword);
  const receiverUse: Use = { kind: "receiver", call: node, result: use };
  const operand = isMethod ? b.expression(callee.expression, receiverUse) : b.expression(callee, BORROW);
  const method = isMethod ? lowerStep(b, callee)[0] : undefined;
  const [target, instance] = isSuper ? [undefined, operand] : [operand, undefined];

  const invoke = (): Temp => {
    const args = lowerArguments(b, node);
    return b.define((to) => ({
      op: "call",
      to,
      node,
      callee,
      target,
      method,
      instance,
      args,
      use,
      inLoop: b.inLoop && !endsWithTurn(b, node),
    }));
  };
  return isOptional(b, node) ? b.maybe(invoke) : invoke();
}
