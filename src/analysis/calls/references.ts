// From a name to its declarations, and from a declaration back to the places that use it.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { resolveAlias } from "../program/library.js";
import {
  accessedKey,
  argumentsOf,
  findAncestor,
  hasModifier,
  is,
  isAccess,
  isAssignment,
  isCall,
  isClass,
  isFunction,
  isReference,
  keyOf,
  nameOf,
  rewrap,
} from "../syntax/syntax.js";
import { propertiesNamed, typeOf, variableSymbolAt } from "../types/expression-types.js";
import { aliasAt, mentionsIn, mentionsOf, mentionsOfDefault, referenceAt } from "./mentions.js";

/** The declarations of a variable or a property, through imports. An element of a pattern names its property. */
export const declarationsNamedBy = memoized((cx, reference: Node): readonly Node[] => {
  const { K, compiler } = cx;
  if (is(reference, K.BindingElement)) {
    const fields = propertiesNamed(
      cx,
      compiler.typeAt(reference.parent),
      keyOf(K, reference.propertyName ?? reference.name) ?? "",
    );
    return fields.flatMap((symbol) => compiler.declarationsOf(resolveAlias(cx, symbol)));
  }
  const key = isAccess(K, reference) ? accessedKey(K, reference) : undefined;
  const variable = is(reference, K.Identifier) ? variableSymbolAt(cx, reference) : undefined;
  let symbols = variable ? [variable] : [];
  if (key !== undefined && isAccess(K, reference)) {
    symbols = propertiesNamed(cx, typeOf(cx, reference.expression), key);
    // Only narrowing can tell which members of a union are left.
    if (symbols.length !== 1) symbols = propertiesNamed(cx, compiler.typeAt(reference.expression), key);
  }
  return [...new Set(symbols.flatMap((symbol) => compiler.declarationsOf(resolveAlias(cx, symbol))))];
});

/** Whether other files can name a declaration. */
function isShared({ K }: Context, declaration: Node): boolean {
  if (is(declaration, K.Parameter)) return is(declaration.parent, K.Constructor);
  const isLexical =
    is(declaration, K.VariableDeclaration) ||
    is(declaration, K.BindingElement) ||
    is(declaration, K.FunctionDeclaration) ||
    is(declaration, K.ClassDeclaration);
  return !isLexical || !findAncestor(declaration.parent, (node) => isFunction(K, node));
}

/** The mentions of a declaration's name, and of the names that imports give it. */
export function candidatesFor(cx: Context, declaration: Node): Set<Node> {
  const { K } = cx;
  const [name, file] = [nameOf(K, declaration), declaration.getSourceFile()];
  const named = name === undefined ? [] : isShared(cx, declaration) ? mentionsOf(cx, name) : mentionsIn(cx, file, name);
  const isDefault =
    hasModifier(declaration, K.DefaultKeyword) ||
    is(declaration, K.ExportAssignment) ||
    named.some(({ parent }) => is(parent, K.ExportAssignment));
  const candidates = new Set([...named, ...(isDefault ? mentionsOfDefault(cx, file) : [])]);
  const names = new Set([name]);
  for (const mention of candidates) {
    const alias = aliasAt(cx, mention)?.text;
    if (alias === undefined || names.has(alias)) continue;
    names.add(alias);
    for (const other of mentionsOf(cx, alias)) candidates.add(other);
  }
  return candidates;
}

/** The expressions that name a declaration and that `isWanted`, which spares the checker most of them. */
export function referencesTo(cx: Context, declaration: Node, isWanted: (reference: Node) => boolean): Node[] {
  const { K } = cx;
  return Array.from(candidatesFor(cx, declaration), (mention) => referenceAt(cx, mention)).filter(
    (reference) =>
      (isAccess(K, reference) || (is(reference, K.Identifier) && isReference(K, reference))) &&
      isWanted(reference) &&
      declarationsNamedBy(cx, reference).includes(declaration),
  );
}

export function assignmentTo({ K }: Context, reference: Node): ts.BinaryExpression | undefined {
  const target = rewrap(K, reference);
  return isAssignment(K, target.parent) && target.parent.left === target ? target.parent : undefined;
}

/** What is assigned to a variable or a property, its initialiser aside. */
export const assignedTo = memoized((cx, declaration: Node): readonly Node[] => {
  const { K, compiler } = cx;
  const isConstant = is(declaration, K.VariableDeclaration) && declaration.parent.flags & compiler.nodeFlags.Const;
  if (isConstant || !compiler.isSource(declaration.getSourceFile().fileName)) return [];
  return referencesTo(cx, declaration, (reference) => !!assignmentTo(cx, reference)).flatMap(
    (reference) => assignmentTo(cx, reference)?.right ?? [],
  );
});

export function parametersOf({ K }: Context, fn: Node): ts.ParameterDeclaration[] {
  const signature = isClass(K, fn) ? fn.members.find((member) => is(member, K.Constructor) && member.body) : fn;
  const { parameters = [] } = (signature ?? {}) as Partial<ts.SignatureDeclaration>;
  return Array.from(parameters).filter((parameter) => nameOf(K, parameter) !== "this");
}

/** The arguments that go into one parameter. */
export function argumentsFor(cx: Context, parameter: ts.ParameterDeclaration, args: readonly Node[]): Node[] {
  const index = parametersOf(cx, parameter.parent).indexOf(parameter);
  return index < 0 ? [] : args.slice(index, parameter.dotDotDotToken ? undefined : index + 1);
}

/** What the calls that name a function give to one of its parameters. */
export const givenTo = memoized((cx, parameter: ts.ParameterDeclaration): readonly Node[] => {
  const { K } = cx;
  const fn = parameter.parent;
  const isAnonymous = is(fn, K.ArrowFunction) || is(fn, K.FunctionExpression);
  const declaration = is(fn, K.Constructor) ? fn.parent : isAnonymous ? rewrap(K, fn).parent : fn;
  if (isCall(K, declaration)) return [];
  const callOf = (reference: Node): Node => rewrap(K, reference).parent;
  const isCalled = (reference: Node): boolean => {
    const call = callOf(reference);
    return isCall(K, call) && call.expression === rewrap(K, reference);
  };
  return referencesTo(cx, declaration, isCalled).flatMap((reference) => {
    const call = callOf(reference);
    return isCall(K, call) ? argumentsFor(cx, parameter, argumentsOf(call)) : [];
  });
});
