// What a signature alone says about where its arguments go.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { dottedName, hasModifier, is, isClass, mentions, nameOf } from "../syntax/syntax.js";
import { parametersOf } from "./references.js";

/**
 * Where a type has a type parameter: it is that `"itself"`, is `"alike"` as `Partial<T>` and `T & U` are, has it in
 * these properties, or has it somewhere in the `"whole"`.
 */
export type Places = "itself" | "alike" | "whole" | readonly string[];

function alike(places: Places): Places {
  return places === "itself" ? "alike" : places;
}

function union(all: readonly Places[]): Places {
  const found = all.filter((places) => places.length);
  if (found.length && found.every((places) => places === "itself")) return "itself";
  if (found.length && found.every((places) => alike(places) === "alike")) return "alike";
  return found.some((places) => typeof places === "string") ? "whole" : [...new Set(found.flat())];
}

function typeParametersOf({ K }: Context, declaration: Node): string[] {
  return Array.from(
    (declaration as Partial<ts.SignatureDeclaration>).typeParameters ?? [],
    (name) => nameOf(K, name) ?? "",
  );
}

function placesInMembers(cx: Context, owner: Node, name: string): Places {
  const { K } = cx;
  const { members = [] } = owner as { members?: readonly Node[] };
  return union(
    Array.from(members, (member): Places => {
      const [key, { type }] = [nameOf(K, member), member as { type?: Node }];
      // What a member has only by way of another named type is a tag, and so is what exists only as a type.
      const isHidden = /^[_~]/.test(key ?? "") || hasModifier(member, K.StaticKeyword) || is(member, K.Constructor);
      if (isHidden || typeParametersOf(cx, member).includes(name) || !placesOf(cx, type, name, true).length) return [];
      const isData =
        member.kind === K.PropertySignature || is(member, K.PropertyDeclaration) || is(member, K.GetAccessor);
      return isData && key !== undefined && !is(type, K.FunctionType) ? [key] : "whole";
    }),
  );
}

const placesByType = memoized<Node, Map<string, Places>>(() => new Map());

/** Each is worked out once. A type that leads back to itself, as a builder's does, adds nothing the second time. */
function placesInNamedType(cx: Context, declaration: Node, parameter: string, isMember: boolean): Places {
  const [known, key] = [placesByType(cx, declaration), `${parameter} ${isMember}`];
  if (!known.has(key)) {
    known.set(key, []);
    if (is(declaration, cx.K.TypeAliasDeclaration)) known.set(key, placesOf(cx, declaration.type, parameter, isMember));
    else if (!isMember) known.set(key, placesInMembers(cx, declaration, parameter));
  }
  return known.get(key) ?? [];
}

function placesInReference(cx: Context, reference: ts.TypeReferenceNode, name: string, isMember: boolean): Places {
  const { K, compiler } = cx;
  if (dottedName(K, reference.typeName) === name) return "itself";
  const inner = Array.from(typeArgumentNodesOf(reference), (argument) => placesOf(cx, argument, name, isMember));
  const symbol = inner.some((places) => places.length) ? referencedSymbol(cx, reference) : undefined;
  if (!symbol) return [];
  if (compiler.isDefaultLibrary(compiler.declaringFileOf(symbol) ?? "")) {
    if (/^(?:Partial|Required)$/.test(symbol.name)) return alike(union(inner));
    return /^(?:Promise|PromiseLike|Awaited|Readonly|NoInfer|NonNullable)$/.test(symbol.name) ? union(inner) : "whole";
  }
  return union(
    compiler.declarationsOf(symbol).flatMap((declaration) =>
      typeParametersOf(cx, declaration).map((parameter, index): Places => {
        const argument = inner[index] ?? [];
        if (!argument.length) return [];
        const places = placesInNamedType(cx, declaration, parameter, isMember);
        return places === "itself" ? argument : places;
      }),
    ),
  );
}

function placesOf(cx: Context, type: Node | undefined, name: string, isMember = false): Places {
  const { K } = cx;
  if (!type || type.kind === K.TypePredicate || !mentions(K, type, (text) => text === name)) return [];
  const within = (inner: Node | undefined): Places => placesOf(cx, inner, name, isMember);
  if (is(type, K.TypeReference)) return placesInReference(cx, type, name, isMember);
  if (is(type, K.TypeLiteral)) return placesInMembers(cx, type, name);
  if (is(type, K.FunctionType)) return within(type.type).length ? "whole" : [];
  if (is(type, K.ConditionalType)) return union([within(type.trueType), within(type.falseType)]);
  const children: Places[] = [];
  type.forEachChild((child) => void children.push(within(child)));
  if (type.kind === K.IntersectionType) return alike(union(children));
  const keepsKeys = is(type, K.UnionType) || is(type, K.ParenthesizedType);
  return keepsKeys || !union(children).length ? union(children) : "whole";
}

/** How one type parameter passes through a function. */
export interface Passage {
  /** For each parameter, where its argument has it. For a callback that is the result. */
  readonly takes: readonly Places[];
  /** For each parameter, whether it is a callback that is called with it. */
  readonly passes: readonly boolean[];
  readonly returns: Places;
}

export const passagesOf = memoized((cx, declaration: Node): readonly Passage[] => {
  const { K } = cx;
  const names: string[] = [];
  for (let node = declaration; !is(node, K.SourceFile); node = node.parent) names.push(...typeParametersOf(cx, node));
  const parameters = names.length ? parametersOf(cx, declaration) : [];
  return names.map((name) => ({
    takes: parameters.map(({ type }) => placesOf(cx, is(type, K.FunctionType) ? type.type : type, name)),
    passes: parameters.map(
      ({ type }) => is(type, K.FunctionType) && type.parameters.some((inner) => placesOf(cx, inner.type, name).length),
    ),
    returns:
      is(declaration, K.Constructor) && isClass(K, declaration.parent)
        ? placesInMembers(cx, declaration.parent, name)
        : placesOf(cx, (declaration as { type?: Node }).type, name),
  }));
});
