// Finds, by names alone, the code that something may spread to from a few calls: through what functions return,
// variables, fields and imports. It may only err toward too much. The checker is asked about nothing else.

import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import {
  accessedKey,
  ADDERS,
  argumentsOf,
  boundNames,
  contains,
  findAncestor,
  hasModifier,
  is,
  isAccess,
  isAssignment,
  isCall,
  isClass,
  isFunction,
  isInlineFunction,
  isName,
  isReference,
  isTypeNode,
  modifiersOf,
  nameNodeOf,
  nameOf,
  rewrap,
  rootOf,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
import { addTo, aliasAt, mentionsIn, mentionsOf, mentionsOfDefault, referenceAt } from "./mentions.js";
import { parametersOf } from "./references.js";

export class Spread {
  /** The mentions, and every node around one. */
  readonly nodes = new Set<Node>();
  /** Those that are calls, functions or classes, by file. */
  readonly byFile = new Map<SourceFile, Node[]>();
  private readonly queue: Node[];
  private readonly names = new Map<Node | undefined, Set<string>>();

  constructor(
    private readonly cx: Context,
    seeds: readonly Node[],
  ) {
    this.queue = [...seeds];
    for (const mention of this.queue) this.climb(mention);
  }

  private climb(mention: Node): void {
    const { K } = this.cx;
    const file = mention.getSourceFile();
    for (let node = mention; !this.nodes.has(node); node = node.parent) {
      this.nodes.add(node);
      if (node === file || isCall(K, node) || isFunction(K, node) || isClass(K, node)) addTo(this.byFile, file, node);
      if (node === file) return;
      this.visit(node);
      if (isCall(K, node.parent) && node.parent.expression !== node) this.visitArgument(node.parent, node);
    }
  }

  private isNew(name: string, within: Node | undefined): boolean {
    const names = this.names.get(within) ?? new Set<string>();
    this.names.set(within, names);
    return !names.has(name) && !!names.add(name);
  }

  /** `within` is the function or the file outside of which the name means something else. */
  private follow(name: string | undefined, within?: Node): void {
    const { cx } = this;
    if (name === undefined || !this.isNew(name, within)) return;
    const mentions = within ? mentionsIn(cx, within.getSourceFile(), name) : mentionsOf(cx, name);
    for (const mention of mentions)
      if ((!within || contains(within, mention)) && this.isUse(mention)) this.queue.push(mention);
  }

  private isUse(mention: Node): boolean {
    const { cx } = this;
    const { parent } = mention;
    if (aliasAt(cx, mention) || is(parent, cx.K.BindingElement) || referenceAt(cx, mention) !== mention) return true;
    return is(mention, cx.K.Identifier) && isReference(cx.K, mention) && !isTypeNode(cx.K, parent);
  }

  private declare(declaration: Node): void {
    const { K, compiler } = this.cx;
    const file = declaration.getSourceFile();
    const statement = is(declaration, K.VariableDeclaration) ? declaration.parent.parent : declaration;
    const owner = findAncestor(declaration.parent, (node) => isFunction(K, node)) ?? file;
    const isField = is(declaration, K.Parameter) && modifiersOf(declaration).length > 0;
    const isShared = isField || hasModifier(statement, K.ExportKeyword) || (owner === file && !compiler.isModule(file));
    for (const { text } of boundNames(K, nameNodeOf(declaration))) this.follow(text, isShared ? undefined : owner);
    if (hasModifier(statement, K.DefaultKeyword)) this.queue.push(...mentionsOfDefault(this.cx, file));
  }

  /** Whatever the first and the last name of `target` are declared as. */
  private assign(target: Node): void {
    const { cx } = this;
    const [node, root] = [unwrap(cx.K, target), rootOf(cx.K, target)];
    if (isAccess(cx.K, node)) this.follow(accessedKey(cx.K, node));
    if (is(root, cx.K.ThisKeyword) && isAccess(cx.K, root.parent))
      this.field(root.parent, accessedKey(cx.K, root.parent));
    if (!is(root, cx.K.Identifier)) return;
    const file = root.getSourceFile();
    this.follow(root.text, file);
    for (const { parent } of mentionsIn(cx, file, root.text)) {
      if (is(parent, cx.K.VariableDeclaration) || isClass(cx.K, parent)) this.declare(parent);
      else if (parent.kind === cx.K.ImportSpecifier) this.follow(root.text);
    }
  }

  /** An object that is passed on whole has its fields with it. */
  private field(member: Node, name: string | undefined): void {
    const { K } = this.cx;
    this.follow(name);
    const owner = findAncestor(member, (node) => isClass(K, node));
    if (!owner || !this.isNew("this", owner)) return;
    walk(owner, (node) => {
      if (is(node, K.ThisKeyword) && !isAccess(K, node.parent)) this.queue.push(node);
      return true;
    });
  }

  private visit(node: Node): void {
    const { cx } = this;
    const { K } = cx;
    const alias = aliasAt(cx, node);
    if (alias) this.follow(alias.text, node.parent.kind === K.ExportSpecifier ? undefined : node.getSourceFile());
    if (alias?.text === "default" || is(node, K.ExportAssignment))
      this.queue.push(...mentionsOfDefault(cx, node.getSourceFile()));
    else if (is(node, K.VariableDeclaration) || is(node, K.Parameter)) this.declare(node);
    else if (is(node, K.FunctionDeclaration) || is(node, K.ClassDeclaration) || is(node, K.ModuleDeclaration))
      this.declare(node);
    else if (is(node, K.MethodDeclaration) || is(node, K.GetAccessor)) this.follow(nameOf(K, node));
    else if (is(node, K.PropertyDeclaration)) this.field(node, nameOf(K, node));
    else if (is(node, K.ShorthandPropertyAssignment)) this.follow(node.name.text);
    else if (is(node, K.PropertyAssignment)) {
      // Data is reached through its object. A function may be reached through an interface.
      const value = unwrap(K, node.initializer);
      if (isInlineFunction(K, value) || isName(K, value)) this.follow(nameOf(K, node));
    } else if (is(node, K.TryStatement) && node.catchClause?.variableDeclaration)
      this.declare(node.catchClause.variableDeclaration);
    else if (is(node, K.ForOfStatement) && is(node.initializer, K.VariableDeclarationList)) {
      for (const declaration of node.initializer.declarations) this.declare(declaration);
    } else if (isCall(K, node)) {
      const callbacks = argumentsOf(node).filter((argument) => isInlineFunction(K, argument));
      for (const parameter of callbacks.flatMap((callback) => parametersOf(cx, callback))) this.declare(parameter);
    }
    if (isAssignment(K, node.parent) && node.parent.right === node) this.assign(node.parent.left);
  }

  private visitArgument(call: Call, argument: Node): void {
    const { cx } = this;
    const { K } = cx;
    const callee = unwrap(K, call.expression);
    const name = isAccess(K, callee) ? accessedKey(K, callee) : is(callee, K.Identifier) ? callee.text : undefined;
    if (isAccess(K, callee) && ADDERS.has(name)) this.assign(callee.expression);
    const index = argumentsOf(call).findIndex((candidate) => candidate === argument);
    if (name === undefined || isInlineFunction(K, argument) || !this.isNew(`${name} ${index}`, undefined)) return;
    for (const mention of mentionsOf(cx, name)) {
      const { parent } = mention;
      const fn = is(parent, K.VariableDeclaration) && parent.initializer ? unwrap(K, parent.initializer) : parent;
      const parameter = nameNodeOf(parent) === mention ? parametersOf(cx, fn)[index] : undefined;
      if (parameter && isKeptOrCalled(cx, parameter)) this.declare(parameter);
    }
  }
}

/** Other parameters are followed from the call, and need no name. */
export function isKeptOrCalled(cx: Context, parameter: Node): boolean {
  const { K } = cx;
  if (modifiersOf(parameter).length) return true;
  const file = parameter.getSourceFile();
  return boundNames(K, nameNodeOf(parameter))
    .flatMap(({ text }) => mentionsIn(cx, file, text))
    .some((mention) => {
      if (!contains(parameter.parent, mention)) return false;
      let use = rewrap(K, mention);
      if (isCall(K, use.parent) && use.parent.expression === use) return true;
      while (isAccess(K, use.parent)) use = rewrap(K, use.parent);
      return isAssignment(K, use.parent) && use.parent.right === use;
    });
}
