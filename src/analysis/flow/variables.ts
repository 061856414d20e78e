import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { perNode, type Context } from "../program/context.js";
import { declarationInFile, isImportBinding } from "../syntax/scopes.js";
import { hasModifier, is, isFunction } from "../syntax/syntax.js";
import { variableSymbolAt } from "../types/expression-types.js";

export interface Variable {
  readonly name: string;
  /** The function, class or file whose code declares it. Missing for an import and a global. */
  readonly owner: Node | undefined;
  readonly declaration: Node | undefined;
  readonly isImport: boolean;
}

/** The function or file whose graph `node` is part of. A class stands for its constructor and instance fields. */
export function ownerOf({ K }: Context, node: Node): Node {
  for (let child = node; ; child = child.parent) {
    if (is(child, K.SourceFile)) return child;
    const { parent } = child;
    if (is(parent, K.Constructor)) return parent.parent;
    if (isFunction(K, parent) && parent.name !== child) return parent;
    const isField = is(parent, K.PropertyDeclaration) && parent.initializer === child;
    if (isField && !hasModifier(parent, K.StaticKeyword)) return parent.parent;
  }
}

/** The same in every program that has the file. */
export const variableDeclaredBy = perNode((cx, declaration: Node): Variable => {
  const { name: { text: name = "default" } = {} } = declaration as { name?: { text?: string } };
  if (isImportBinding(cx.K, declaration)) return { name, owner: undefined, declaration: undefined, isImport: true };
  return { name, owner: ownerOf(cx, declaration), declaration, isImport: false };
});

const globalsOf = perNode<Node, Map<string, Variable>>(() => new Map());

/** Each file has its own stand-in for a name that it does not declare. */
function undeclared(cx: Context, identifier: ts.Identifier): Variable {
  const [globals, name] = [globalsOf(cx, identifier.getSourceFile()), identifier.text];
  const variable = globals.get(name) ?? { name, owner: undefined, declaration: undefined, isImport: false };
  globals.set(name, variable);
  return variable;
}

/** Inside a namespace, only the checker knows which of its parts declares a name. */
function declarationByChecker(cx: Context, identifier: ts.Identifier): Node | undefined {
  const symbol = variableSymbolAt(cx, identifier);
  const isHere = symbol && cx.compiler.declaringFileOf(symbol) === identifier.getSourceFile().fileName;
  return isHere ? cx.compiler.declarationsOf(symbol)[0] : undefined;
}

function implicit(name: string): (cx: Context, owner: Node) => Variable {
  return perNode((_cx, owner: Node) => ({ name, owner, declaration: undefined, isImport: false }));
}

export const thisOf = implicit("this");
export const argumentsObjectOf = implicit("arguments");

/** The function that gives `this` and `arguments` their meaning at `node`. */
export function thisOwnerOf(cx: Context, node: Node): Node {
  let owner = ownerOf(cx, node);
  while (is(owner, cx.K.ArrowFunction)) owner = ownerOf(cx, owner);
  return owner;
}

export function variableAt(cx: Context, identifier: ts.Identifier): Variable {
  if (identifier.text === "arguments") return argumentsObjectOf(cx, thisOwnerOf(cx, identifier));
  const declaration = declarationInFile(cx.K, identifier) ?? declarationByChecker(cx, identifier) ?? "global";
  return declaration === "global" ? undeclared(cx, identifier) : variableDeclaredBy(cx, declaration);
}
