import { hasModifier, is, isFunction, modifiersOf, nameNodeOf, nameOf, type ClassNode } from "../syntax/syntax.js";
import type { Node } from "../compiler/compiler.js";
import type { Builder } from "./builder.js";
import { BASE, BORROW, CONSTRUCTOR, DECORATOR, MOVE, type Part, type Temp } from "./graph.js";
import { lowerStatements } from "./lower-block.js";

/** Gives the decorators. */
function lowerHeader(b: Builder, node: Node): Part[] {
  const decorators = modifiersOf(node).flatMap((modifier) =>
    is(modifier, b.K.Decorator)
      ? { key: DECORATOR, from: b.expression(modifier.expression, BORROW), node: modifier }
      : [],
  );
  const name = nameNodeOf(node);
  if (is(name, b.K.ComputedPropertyName)) b.expression(name.expression, BORROW);
  return decorators;
}

/** Runs what a class definition runs. Its value holds the static fields, and whatever the members capture. */
export function lowerClass(b: Builder, node: ClassNode): Temp {
  const { K } = b;
  const decorators = lowerHeader(b, node);
  const base = node.heritageClauses?.find((clause) => clause.token === K.ExtendsKeyword)?.types[0];
  const parts: Part[] = [{ key: BASE, from: base && b.expression(base.expression, BORROW) }];
  node.members.forEach((member, index) => {
    lowerHeader(b, member);
    if (is(member, K.ClassStaticBlockDeclaration)) lowerStatements(b, member.body.statements);
    else if (is(member, K.PropertyDeclaration) && member.initializer && hasModifier(member, K.StaticKeyword)) {
      parts.push({ key: nameOf(K, member), from: b.expression(member.initializer, MOVE) });
    } else if (isFunction(K, member) && member.body && !is(member, K.Constructor)) {
      parts.push({ key: `#member${index}`, from: b.closure(member) });
    }
  });
  return b.build([...parts, ...decorators, { key: CONSTRUCTOR, from: b.closure(node) }], node);
}
