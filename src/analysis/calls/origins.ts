// Where a value may come from, going by declarations alone. It stops at calls, and at the parameters of functions.

import type { Node, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import {
  accessedKey,
  argumentsOf,
  choicesOf,
  dottedName,
  is,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  isInlineFunction,
  isName,
  keyOf,
  nameNodeOf,
  nameOf,
  unwrap,
  walk,
} from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { facetsOf } from "../types/types.js";
import { implementationsOf, isSignature, membersNamed } from "./implementations.js";
import { recursive } from "./recursive.js";
import { assignedTo, declarationsNamedBy, givenTo } from "./references.js";
import { standardNameOf } from "./standard-names.js";

/** How many callers in a row are asked what they give to a parameter. */
const MAX_CALLERS = 3;

/** The expressions that a function returns. */
export function returnedBy({ K }: Context, fn: Node): Node[] {
  const body = isFunction(K, fn) ? fn.body : undefined;
  if (!is(body, K.Block)) return body ? [body] : [];
  const returned: Node[] = [];
  walk(body, (node) => {
    if (is(node, K.ReturnStatement) && node.expression) returned.push(node.expression);
    return !isFunction(K, node) && !isClass(K, node);
  });
  return returned;
}

/** The parts of an object, an array, or the array that a `Map` or a `Set` is made from. A missing key may be any. */
export function partsOf({ K }: Context, node: Node): (readonly [key: string | undefined, part: Node])[] {
  if (is(node, K.ObjectLiteralExpression)) return Array.from(node.properties, (part) => [nameOf(K, part), part]);
  if (is(node, K.ArrayLiteralExpression)) {
    const hasSpread = node.elements.some((part) => is(part, K.SpreadElement));
    return Array.from(node.elements, (part, index) => [hasSpread ? undefined : String(index), part]);
  }
  const isCollection = is(node, K.NewExpression) && /^(?:Map|Set)$/.test(dottedName(K, node.expression) ?? "");
  const [list] = isCollection ? argumentsOf(node) : [];
  return is(list, K.ArrayLiteralExpression) ? Array.from(list.elements, (part) => [undefined, part]) : [];
}

/** A parameter stands for its elements too. Anything else whose elements are not written out is `fallback`. */
function elementsOf(cx: Context, collection: Node, key: string | undefined, fallback: Node): Node[] {
  return originsOf(cx, collection).flatMap((origin) => {
    const parts = partsOf(cx, origin).filter(([name]) => key === undefined || name === undefined || name === key);
    if (parts.length) return parts.flatMap(([, part]) => originsOf(cx, part));
    return is(origin, cx.K.Parameter) ? origin : fallback;
  });
}

/** The members of that name on whatever callers put into a parameter, such as a `Map` that serves as a store. */
function injectedMembers(cx: Context, origins: readonly Node[], key: string, callers = 0): Node[] {
  const { K } = cx;
  return origins.flatMap((origin) => {
    if (is(origin, K.Parameter)) {
      const given = callers < MAX_CALLERS ? givenTo(cx, origin) : [];
      return injectedMembers(
        cx,
        given.flatMap((argument) => originsOf(cx, argument)),
        key,
        callers + 1,
      );
    }
    const type = isClass(K, origin) ? undefined : typeOf(cx, origin);
    return type ? membersNamed(cx, type, key).filter((member) => !isOwnSignature(cx, member)) : [];
  });
}

function isOwnSignature(cx: Context, member: Node): boolean {
  return isSignature(cx, member) && cx.compiler.isSource(member.getSourceFile().fileName);
}

function isCallable(cx: Context, member: Node): boolean {
  const { K, compiler } = cx;
  if (member.kind === K.MethodSignature || is(member, K.MethodDeclaration)) return true;
  const name = nameNodeOf(member);
  const facets = name ? facetsOf(cx, compiler.typeAt(name)) : [];
  return facets.some((facet) => facet.flags & compiler.typeFlags.Object && compiler.callSignaturesOf(facet).length);
}

/** The members themselves, and those that may stand in for them. */
function dispatch(cx: Context, members: readonly Node[], type: Type, origins: readonly Node[]): Node[] {
  const { K } = cx;
  return members.flatMap((member) => {
    const isOpen = isSignature(cx, member) || isClass(K, member.parent);
    // Data that comes through an interface is left at that: a search of the program is worth it only for what runs.
    if (!isOpen || standardNameOf(cx, member) || !isCallable(cx, member)) return member;
    const others = implementationsOf(cx, member, type);
    if (!isOwnSignature(cx, member)) return [member, ...others];
    const found = [...others, ...injectedMembers(cx, origins, nameOf(K, member) ?? ""), ...assignedTo(cx, member)];
    return found.length ? found : member;
  });
}

function memberOrigins(cx: Context, receiver: Node, key: string, declared: readonly Node[]): Node[] {
  const { K } = cx;
  if (declared.length && declared.every((member) => standardNameOf(cx, member))) return [...declared];
  const origins = originsOf(cx, receiver);
  const written = origins.map((origin) => {
    // `new Proxy<Platform>(…)` says no more than its type does.
    if (is(origin, K.NewExpression))
      return membersNamed(cx, typeOf(cx, origin), key).filter((member) => !isOwnSignature(cx, member));
    if (!is(origin, K.ObjectLiteralExpression)) return [];
    const last = Array.from(origin.properties).findLast((part) => [key, undefined].includes(nameOf(K, part)));
    return last && nameOf(K, last) === key ? [last] : [];
  });
  const isExact = origins.length > 0 && written.every((members) => members.length);
  const members = isExact
    ? [
        ...written.flat(),
        ...declared
          .filter((member) => isSignature(cx, member) && isCallable(cx, member))
          .flatMap((member) => assignedTo(cx, member)),
      ]
    : is(unwrap(K, receiver), K.SuperKeyword)
      ? declared
      : dispatch(cx, declared, typeOf(cx, receiver), origins);
  return members
    .filter((member) => !is(member, K.SourceFile))
    .flatMap((member) => (is(member, K.Parameter) ? fieldOrigins(cx, member) : originsOf(cx, member)));
}

/** A field keeps what its constructor is given, long after that call. */
function fieldOrigins(cx: Context, value: Node): Node[] {
  return originsOf(cx, value).flatMap((origin) => {
    const isInjected = is(origin, cx.K.Parameter) && is(origin.parent, cx.K.Constructor);
    return isInjected ? [origin, ...givenTo(cx, origin).flatMap((argument) => originsOf(cx, argument))] : origin;
  });
}

function destructured(cx: Context, element: Node): readonly Node[] {
  const { K, compiler } = cx;
  if (!is(element, K.BindingElement)) return [];
  const { parent: pattern, propertyName, name, initializer } = element;
  const source = is(pattern.parent, K.VariableDeclaration) ? pattern.parent.initializer : undefined;
  const key = is(pattern, K.ObjectBindingPattern) ? keyOf(K, propertyName ?? name) : undefined;
  const fallback = initializer ? originsOf(cx, initializer) : [];
  if (key === undefined) {
    const index = String(Array.from<Node>(pattern.elements).indexOf(element));
    return [...(source ? elementsOf(cx, source, index, element) : [element]), ...fallback];
  }
  const type = source ? typeOf(cx, source) : compiler.typeAt(pattern);
  const declared = membersNamed(cx, type, key);
  const origins = source
    ? memberOrigins(cx, source, key, declared)
    : dispatch(cx, declared, type, [pattern.parent]).flatMap((member) => originsOf(cx, member));
  return [...(origins.length ? origins : [element]), ...fallback];
}

function originsOfDeclaration(cx: Context, node: Node): readonly Node[] | undefined {
  const { K } = cx;
  const all = (values: readonly (Node | undefined)[]): Node[] =>
    values.flatMap((value) => (value ? originsOf(cx, value) : []));
  if (is(node, K.ShorthandPropertyAssignment)) return all([node.name, ...assignedTo(cx, node)]);
  if (is(node, K.ExportAssignment)) return all([node.expression]);
  if (is(node, K.BindingElement)) return destructured(cx, node);
  if (is(node, K.Parameter)) return [node, ...all([node.initializer])];
  if (is(node, K.GetAccessor)) return all(returnedBy(cx, node));
  if (is(node, K.SetAccessor)) return [];
  if (is(node, K.PropertyDeclaration))
    return [node.initializer ?? [], assignedTo(cx, node)].flat().flatMap((value) => fieldOrigins(cx, value));
  if (is(node, K.PropertyAssignment)) return all([node.initializer, ...assignedTo(cx, node)]);
  if (!is(node, K.VariableDeclaration)) return undefined;
  const loop = node.parent.parent;
  return is(loop, K.ForOfStatement)
    ? elementsOf(cx, loop.expression, undefined, node)
    : all([node.initializer, ...assignedTo(cx, node)]);
}

function originsOfName(cx: Context, name: Node): readonly Node[] {
  const { K } = cx;
  // A module as a whole stands for itself.
  const declared = declarationsNamedBy(cx, name).filter((declaration) => !is(declaration, K.SourceFile));
  if (!isAccess(K, name)) return declared.flatMap((declaration) => originsOf(cx, declaration));
  const key = accessedKey(K, name);
  const isElement = key === undefined || (is(name, K.ElementAccessExpression) && !declared.length);
  return isElement ? elementsOf(cx, name.expression, key, name) : memberOrigins(cx, name.expression, key, declared);
}

/**
 * The functions, classes, literals and calls that may give an expression or a declaration its value. What cannot be
 * followed stands for itself, so the answer is empty only inside a circle.
 */
export const originsOf: (cx: Context, value: Node) => readonly Node[] = recursive((cx, value) => {
  const { K } = cx;
  const node = unwrap(K, value);
  if (isInlineFunction(K, node)) return [node];
  if (is(node, K.AwaitExpression)) return originsOf(cx, node.expression);
  if (is(node, K.SpreadElement)) return elementsOf(cx, node.expression, undefined, node);
  const choices = isAssignment(K, node) ? [node.right] : choicesOf(K, node);
  if (choices.length) return choices.flatMap((choice) => originsOf(cx, choice));
  if (is(node, K.NullKeyword) || (is(node, K.Identifier) && node.text === "undefined")) return [];
  const origins = isName(K, node) ? originsOfName(cx, node) : originsOfDeclaration(cx, node);
  return origins?.length || is(node, K.SetAccessor) ? (origins ?? []) : [node];
});
