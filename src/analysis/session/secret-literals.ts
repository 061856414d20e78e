// The literals that no report may quote.

import { definitionOf } from "../calls/bodies.js";
import { calledDeclarationOf, isCreation, libraryCallOf } from "../calls/library-calls.js";
import { assignedTo, assignmentTo, declarationsNamedBy, givenTo, referencesTo } from "../calls/references.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import {
  accessedKey,
  argumentsOf,
  is,
  isAccess,
  isCall,
  isClass,
  isFunction,
  isReference,
  isTypeNode,
  walk,
  type Call,
} from "../syntax/syntax.js";

type Literal = Node & { readonly text: string };

/** The modules whose functions take a key in second place. */
const SEALING = /\/seal\/(?:un)?seal\.(?:d\.)?ts$/;
const FILLING_METHODS = new Set<string | undefined>(["set", "fill", "push", "unshift", "write"]);

/** A loader's argument says where the value is, and reports need to show that. */
function isLoaderCall(cx: Context, node: Node): boolean {
  return isCall(cx.K, node) && /^from(?:Env|File)$/.test(libraryCallOf(cx, node) ?? "");
}

/** A secret's value, and the key that seals one. */
function secretArgumentsOf(cx: Context, call: Call): Node[] {
  const [value, key] = argumentsOf(call);
  const isKeyed = SEALING.test(calledDeclarationOf(cx, call)?.getSourceFile().fileName ?? "");
  return [isCreation(cx, call) ? value : undefined, isKeyed ? key : undefined].filter((node) => node !== undefined);
}

/** What is written into the object that `reference` names, as by `key[0] = 1` or `key.set([1])`. */
function writtenThrough(cx: Context, reference: Node): readonly Node[] {
  const { K } = cx;
  const access = reference.parent;
  if (!isAccess(K, access) || access.expression !== reference) return [];
  const call = access.parent;
  if (isCall(K, call) && call.expression === access && FILLING_METHODS.has(accessedKey(K, access)))
    return argumentsOf(call);
  const assigned = assignmentTo(cx, access)?.right;
  return assigned ? [assigned] : [];
}

/** The expressions that give a variable, a field or a parameter its value, or a part of it. */
function valuesOf(cx: Context, declaration: Node): readonly Node[] {
  const { K } = cx;
  if (isFunction(K, declaration) || isClass(K, declaration) || is(declaration, K.SourceFile)) return [];
  const { initializer } = declaration as { initializer?: Node };
  const isVariable = is(declaration, K.VariableDeclaration) || is(declaration, K.PropertyDeclaration);
  const isWritten = (reference: Node): boolean => writtenThrough(cx, reference).length > 0;
  const loop = is(declaration, K.VariableDeclaration) ? declaration.parent.parent : undefined;
  return [
    ...(initializer && !isFunction(K, initializer) ? [initializer] : []),
    ...assignedTo(cx, declaration),
    ...(is(declaration, K.BindingElement) ? valuesOf(cx, declaration.parent.parent) : []),
    ...(is(declaration, K.Parameter) ? givenTo(cx, declaration) : []),
    ...(isVariable ? referencesTo(cx, declaration, isWritten).flatMap((name) => writtenThrough(cx, name)) : []),
    ...(is(loop, K.ForOfStatement) ? [loop.expression] : []),
  ];
}

/** The literals from which a file makes secrets, also by way of variables and parameters. */
export function secretLiteralsIn(cx: Context, file: SourceFile): Literal[] {
  const { K } = cx;
  const literals: Literal[] = [];
  const calls = topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
  const values = new Set(calls.flatMap((call) => secretArgumentsOf(cx, call)));
  const isSource = (node: Node): boolean => cx.compiler.isSource(node.getSourceFile().fileName);
  for (const value of values) {
    walk(value, (node) => {
      const { parent } = node;
      // A key, as in `process.env["API_KEY"]`, also says only where the value is.
      const isKey = is(parent, K.ElementAccessExpression) && parent.argumentExpression === node;
      if (isKey || isLoaderCall(cx, node) || isTypeNode(K, node)) return false;
      if (node.kind >= K.FirstLiteralToken && node.kind <= K.LastTemplateToken) literals.push(node as Literal);
      if (!(is(node, K.Identifier) && isReference(K, node)) && !isAccess(K, node)) return true;
      for (const declaration of declarationsNamedBy(cx, node).filter(isSource))
        for (const other of valuesOf(cx, declaration)) values.add(other);
      const definition = definitionOf(cx, node);
      const isCalledWithArguments = isCall(K, parent) && parent.expression === node && argumentsOf(parent).length > 0;
      if (definition && isSource(definition) && !(isFunction(K, definition) && isCalledWithArguments))
        values.add(definition);
      return !definition;
    });
  }
  return literals;
}
