import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { memoized, perProgram } from "../program/context.js";
import {
  hasModifier,
  is,
  isClass,
  isFunction,
  keyOf,
  modifiersOf,
  type ClassNode,
  type FunctionNode,
} from "../syntax/syntax.js";
import { Builder } from "./builder.js";
import { below, BORROW, MOVE, placeAt, type Graph, type Place } from "./graph.js";
import { lowerExpression } from "./lower-expression.js";
import { bindWithDefault } from "./lower-pattern.js";
import { lowerStatements } from "./lower-block.js";
import { lowerStatement } from "./lower-statement.js";
import { argumentsObjectOf, thisOf, variableAt } from "./variables.js";

/** Every function, class and file that has been lowered. @public For the test that little is. */
export const loweredNodes = perProgram((): Node[] => []);

function parametersOf({ K }: Builder, fn: FunctionNode | undefined): ts.ParameterDeclaration[] {
  return Array.from(fn?.parameters ?? []).filter((parameter) => keyOf(K, parameter.name) !== "this");
}

function lowerParameters(b: Builder, owner: Node, fn: FunctionNode | undefined): void {
  const parameter = (index: number | "this", isRest: boolean): number =>
    b.define((to) => ({ op: "parameter", to, index, isRest }));
  if (!is(owner, b.K.ArrowFunction)) {
    const text = owner.getSourceFile().text.slice(owner.pos, owner.end);
    if (owner !== fn || text.includes("this") || text.includes("super"))
      b.write(placeAt(thisOf(b.cx, owner), owner), parameter("this", false), owner);
    if (text.includes("arguments")) b.write(placeAt(argumentsObjectOf(b.cx, owner), owner), parameter(0, true), owner);
  }
  parametersOf(b, fn).forEach(({ name, dotDotDotToken, initializer }, index) => {
    bindWithDefault(b, name, placeAt(parameter(index, !!dotDotDotToken), name), initializer);
  });
}

function lowerBody(b: Builder, body: Node | undefined): void {
  if (is(body, b.K.Block)) lowerStatements(b, body.statements);
  else if (body) b.leave("return", lowerExpression(b, body, MOVE), body);
}

function lowerConstruction(b: Builder, owner: ClassNode): FunctionNode | undefined {
  const { K, cx } = b;
  const constructor = owner.members.find(
    (member): member is ts.ConstructorDeclaration => is(member, K.Constructor) && !!member.body,
  );
  const field = (name: Node): Place => below(placeAt(thisOf(cx, owner), owner), { key: keyOf(K, name), node: name });
  lowerParameters(b, owner, constructor);
  for (const parameter of parametersOf(b, constructor)) {
    const { name } = parameter;
    if (!is(name, K.Identifier) || !modifiersOf(parameter).some((modifier) => !is(modifier, K.Decorator))) continue;
    // The body may still use the parameter, and nothing can move the field's copy out.
    b.write(field(name), b.read(placeAt(variableAt(cx, name), name), BORROW), parameter);
  }
  for (const member of owner.members) {
    if (!is(member, K.PropertyDeclaration) || !member.initializer || hasModifier(member, K.StaticKeyword)) continue;
    b.write(field(member.name), lowerExpression(b, member.initializer, MOVE), member);
  }
  lowerBody(b, constructor?.body);
  return constructor;
}

/** The graph of a function, of a class's construction, or of a file's top level. */
export const graphOf = memoized((cx, node: Node): Graph => {
  const { K } = cx;
  const b = new Builder(cx, { expression: lowerExpression, statement: lowerStatement });
  let fn: FunctionNode | undefined;
  if (is(node, K.SourceFile)) lowerStatements(b, node.statements);
  else if (isClass(K, node)) fn = lowerConstruction(b, node);
  else if (isFunction(K, node)) {
    fn = node;
    lowerParameters(b, node, node);
    lowerBody(b, node.body);
  }
  b.enter(b.exit.block);
  loweredNodes(cx).push(node);
  return {
    node,
    blocks: b.blocks,
    tempCount: b.tempCount,
    parameterCount: parametersOf(b, fn).length,
    isAsync: hasModifier(node, K.AsyncKeyword),
    isGenerator: !!fn?.asteriskToken,
  };
});
