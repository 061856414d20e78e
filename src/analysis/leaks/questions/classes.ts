// The members of classes, and the classes that they extend.

import { bodyOf } from "../../calls/bodies.js";
import { originsOf, returnedBy } from "../../calls/origins.js";
import { recursive } from "../../calls/recursive.js";
import { givenTo } from "../../calls/references.js";
import { targetsNamedBy, targetsOf } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, perNode, type Context } from "../../program/context.js";
import { dottedName, hasModifier, is, isClass, isFunction, modifiersOf } from "../../syntax/syntax.js";
import { nameNodeOf, nameOf } from "../../syntax/syntax.js";

/** The methods that the language, a logger or `JSON.stringify` calls without their name being written. */
export const ITERATORS = ["[iterator]", "[asyncIterator]"];
export const TO_STRING = ["[toPrimitive]", "toString", "valueOf"];
export const INSPECTORS = ["[custom]"];
export const HOOKS: ReadonlySet<string> = new Set([...ITERATORS, ...TO_STRING, ...INSPECTORS, "toJSON", "then"]);

/** A symbol goes by the last name that it is written with, as in `[iterator]`. */
export function memberNameOf({ K }: Context, member: Node): string | undefined {
  const name = nameNodeOf(member);
  if (!is(name, K.ComputedPropertyName)) return nameOf(K, member);
  const { expression } = name;
  if (is(expression, K.CallExpression) && expression.getText().includes("inspect.custom")) return "[custom]";
  const symbol = dottedName(K, expression)?.split(".").at(-1);
  return nameOf(K, member) ?? (symbol && `[${symbol}]`);
}

function returnedClasses(cx: Context, targets: readonly Target[]): Node[] {
  return targets.flatMap((target) =>
    target.kind === "body" ? returnedBy(cx, target.fn).flatMap((value) => classesIn(cx, value)) : [],
  );
}

/** The classes with a body that an expression may be, also as a mixin's argument or result. */
const classesIn: (cx: Context, value: Node) => readonly Node[] = recursive((cx, value) =>
  originsOf(cx, value).flatMap((origin) => {
    const { K } = cx;
    if (is(origin, K.Parameter)) return givenTo(cx, origin).flatMap((argument) => classesIn(cx, argument));
    if (is(origin, K.CallExpression)) return returnedClasses(cx, targetsOf(cx, origin));
    return isClass(K, origin) ? (bodyOf(cx, origin) ?? []) : [];
  }),
);

export function baseExpressionOf({ K }: Context, owner: Node): Node | undefined {
  const clause = isClass(K, owner) ? owner.heritageClauses?.find(({ token }) => token === K.ExtendsKeyword) : undefined;
  return clause?.types[0]?.expression;
}

export const basesOf = memoized((cx, owner: Node): readonly Node[] => {
  const base = baseExpressionOf(cx, owner);
  return base ? classesIn(cx, base).filter((other) => other !== owner) : [];
});

/** The classes that a class's decorators put in its place. */
export const replacementsOf = memoized((cx, owner: Node): readonly Node[] =>
  modifiersOf(owner)
    .flatMap((modifier) => (is(modifier, cx.K.Decorator) ? targetsNamedBy(cx, modifier.expression) : []))
    .flatMap((decorator) => returnedClasses(cx, [decorator]))
    .filter((other) => other !== owner),
);

/** A class and all that it extends, the nearest first. */
export function ancestryOf(cx: Context, owner: Node): Node[] {
  const classes = new Set([owner]);
  for (const known of classes) for (const base of basesOf(cx, known)) classes.add(base);
  return [...classes];
}

/** The methods and accessors that instances get, by name. */
export const methodsOf = perNode((cx, owner: Node): ReadonlyMap<string, readonly Node[]> => {
  const { K } = cx;
  const methods = new Map<string, Node[]>();
  for (const member of isClass(K, owner) ? owner.members : []) {
    const isMethod = isFunction(K, member) && !!member.body && !hasModifier(member, K.StaticKeyword);
    const name = isMethod ? memberNameOf(cx, member) : undefined;
    if (name !== undefined) methods.set(name, [...(methods.get(name) ?? []), member]);
  }
  return methods;
});

/** The methods or accessors of that name which an instance has, its own or inherited. */
export function methodsNamed(cx: Context, owner: Node, name: string): readonly Node[] {
  const found: Node[] = [];
  const classes = new Set([owner]);
  for (const known of classes) {
    const own = methodsOf(cx, known).get(name);
    if (own) found.push(...own);
    else for (const base of basesOf(cx, known)) classes.add(base);
  }
  return found;
}

/** The names under which an instance runs code without a call being written. */
export const hooksOf = memoized((cx, owner: Node): readonly string[] =>
  ancestryOf(cx, owner)
    .flatMap((known) => [...methodsOf(cx, known)])
    .filter(([name, [member]]) => HOOKS.has(name) || !is(member, cx.K.MethodDeclaration))
    .map(([name]) => name),
);

export function constructorOf({ K }: Context, owner: Node): Node | undefined {
  return isClass(K, owner) ? owner.members.find((member) => is(member, K.Constructor) && member.body) : undefined;
}
