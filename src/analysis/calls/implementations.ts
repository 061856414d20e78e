// The members, in classes and object literals, that a call through a type may reach.

import type ts from "typescript";
import type { CompilerSymbol, Node, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { resolveAlias } from "../program/library.js";
import { findAncestor, hasModifier, is, isClass, modifiersOf, nameNodeOf, nameOf } from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { facetsOf, presentAlternativesOf } from "../types/types.js";
import { mentionsOf, modulesAsValues } from "./mentions.js";

/** Whether a member only promises that there is one. */
export function isSignature({ K }: Context, member: Node): boolean {
  return (
    member.kind === K.MethodSignature || member.kind === K.PropertySignature || hasModifier(member, K.AbstractKeyword)
  );
}

export function membersNamed(cx: Context, type: Type, key: string): Node[] {
  return propertiesNamed(cx, type, key).flatMap((symbol) => cx.compiler.declarationsOf(symbol));
}

function symbolsOf(cx: Context, type: Type): CompilerSymbol[] {
  return facetsOf(cx, type).flatMap((facet) => cx.compiler.symbolOfType(facet) ?? []);
}

/** What a class or an interface extends or implements, or what an object literal is written as. */
const statedTypesOf = memoized((cx, owner: Node): readonly Type[] => {
  const { compiler, K } = cx;
  if (is(owner, K.ObjectLiteralExpression)) return [compiler.contextualTypeOf(owner) ?? []].flat();
  const { heritageClauses = [] } = owner as Partial<ts.ClassLikeDeclaration>;
  return Array.from(heritageClauses).flatMap(({ types }) => Array.from(types, (type) => compiler.typeAt(type)));
});

/** The declarations of all the types that an owner says it is. */
const lineageOf = memoized((cx, owner: Node): ReadonlySet<Node> => {
  const lineage = new Set([owner]);
  for (const ancestor of lineage) {
    if (ancestor !== owner && is(ancestor, cx.K.ObjectLiteralExpression)) continue;
    for (const symbol of statedTypesOf(cx, ancestor).flatMap((type) => symbolsOf(cx, type)))
      for (const declaration of cx.compiler.declarationsOf(symbol)) lineage.add(declaration);
  }
  return lineage;
});

function instanceTypeOf(cx: Context, owner: Node): Type {
  const { compiler, K } = cx;
  const type = compiler.typeAt(owner);
  const symbol = is(owner, K.ClassExpression) ? compiler.symbolOfType(type) : undefined;
  return symbol ? compiler.declaredTypeOf(symbol) : type;
}

/** The classes and object literals that have a member of this name. */
const ownersOf = memoized((cx, key: string): readonly Node[] => {
  const { K } = cx;
  const owners = mentionsOf(cx, key).flatMap((mention) => {
    const member = mention.parent;
    if (nameNodeOf(member) !== mention || hasModifier(member, K.StaticKeyword) || isSignature(cx, member)) return [];
    const owner = is(member, K.Parameter) && modifiersOf(member).length ? member.parent.parent : member.parent;
    return isClass(K, owner) || is(owner, K.ObjectLiteralExpression) ? owner : [];
  });
  return [...new Set(owners)];
});

/** The classes that name a type in their header. Their members may all be inherited. */
function classesNaming(cx: Context, type: Node): Node[] {
  const { K } = cx;
  return mentionsOf(cx, nameOf(K, type) ?? "").flatMap((mention) => {
    const clause = findAncestor(mention, ({ kind }) => kind === K.HeritageClause);
    return clause && isClass(K, clause.parent) ? clause.parent : [];
  });
}

/** An owner that says nothing of where the member comes from counts if it has the shape. */
function fits(cx: Context, owner: Node, key: string, receiver: Type): boolean {
  const stated = statedTypesOf(cx, owner).flatMap((type) => membersNamed(cx, type, key));
  if (stated.some((member) => member.parent !== owner && isSignature(cx, member))) return false;
  const type = instanceTypeOf(cx, owner);
  const bound = receiver.flags & cx.compiler.typeFlags.Instantiable ? cx.compiler.constraintOf(receiver) : receiver;
  return !!bound && presentAlternativesOf(cx, bound).some((wanted) => cx.compiler.isAssignable(type, wanted));
}

/** The members of modules that are passed around as values of a type, as in `platforms.set("github", github)`. */
function exportsFitting(cx: Context, key: string, receiver: Type): Node[] {
  const { compiler, K } = cx;
  const isExported = ({ parent }: Node): boolean =>
    parent.kind === K.ExportSpecifier ||
    hasModifier(is(parent, K.VariableDeclaration) ? parent.parent.parent : parent, K.ExportKeyword);
  return (mentionsOf(cx, key).some(isExported) ? modulesAsValues(cx) : []).flatMap((module) => {
    const type = typeOf(cx, module);
    const symbols = propertiesNamed(cx, type, key);
    const isFit =
      symbols.length > 0 && presentAlternativesOf(cx, receiver).some((wanted) => compiler.isAssignable(type, wanted));
    return isFit ? symbols.flatMap((symbol) => compiler.declarationsOf(resolveAlias(cx, symbol))) : [];
  });
}

const tableOf = memoized<Node, Map<Type, readonly Node[]>>(() => new Map());

/** The members that stand in for `member`, or override it, on a value of the receiver's type. */
export function implementationsOf(cx: Context, member: Node, receiver: Type): readonly Node[] {
  const { K, compiler } = cx;
  const [key, table] = [nameOf(K, member), tableOf(cx, member)];
  const known = table.get(receiver);
  if (known || key === undefined) return known ?? [];

  const named = symbolsOf(cx, receiver)
    .flatMap((symbol) => compiler.declarationsOf(symbol))
    .filter((type) => (isClass(K, type) || is(type, K.InterfaceDeclaration)) && lineageOf(cx, type).has(member.parent));
  const wanted = named.length ? named : [member.parent];
  const isOwnSignature = isSignature(cx, member) && compiler.isSource(member.getSourceFile().fileName);
  const candidates = new Set([...ownersOf(cx, key), ...wanted.flatMap((type) => classesNaming(cx, type))]);
  const found = [...candidates]
    .filter(
      (owner) =>
        wanted.some((type) => lineageOf(cx, owner).has(type)) ||
        (is(owner, K.ObjectLiteralExpression) &&
          statedTypesOf(cx, owner).some((type) => membersNamed(cx, type, key).includes(member) && !named.length)) ||
        (isOwnSignature && fits(cx, owner, key, receiver)),
    )
    .flatMap((owner) => membersNamed(cx, instanceTypeOf(cx, owner), key))
    .filter((other) => other !== member && !isSignature(cx, other));
  table.set(receiver, [...new Set([...found, ...(isOwnSignature ? exportsFitting(cx, key, receiver) : [])])]);
  return table.get(receiver) ?? [];
}
