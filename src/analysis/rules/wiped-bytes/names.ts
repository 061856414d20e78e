// Bytes that are given a name: a variable, a pattern, a parameter or `this`.

import { assignmentTo, parametersOf, referencesTo } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { thisOwnerOf, variableAt } from "../../flow/variables.js";
import type { Context } from "../../program/context.js";
import { accessedKey, contains, is, isAccess, keyOf, nameNodeOf, rootOf } from "../../syntax/syntax.js";
import { statementOf, unwrap, walk } from "../../syntax/syntax.js";
import { ANY_KEY, inside, partOf, type Bytes } from "./bytes.js";

/** The reads of a variable that can see what it is given at `from`. A later `key = Buffer.from(key)` ends them. */
function readsOf(cx: Context, declaration: Node, from: Node): Node[] {
  const references = referencesTo(cx, declaration, (reference) => is(reference, cx.K.Identifier));
  const overwrites = references
    .flatMap((reference) => assignmentTo(cx, reference) ?? [])
    .filter(({ pos, operatorToken }) => pos >= from.end && operatorToken.kind === cx.K.EqualsToken)
    .map((assignment) => statementOf(cx.K, assignment));
  const isOverwritten = (read: Node): boolean =>
    overwrites.some((statement) => statement.end <= read.pos && contains(statement.parent, read));
  return references.filter((read) => !assignmentTo(cx, read) && !isOverwritten(read));
}

/** The reads of what a declaration names, where it is given the bytes. */
export function throughDeclaration(cx: Context, declaration: Node, bytes: Bytes): Bytes[] {
  const { K } = cx;
  const name = nameNodeOf(declaration);
  if (!is(name, K.ObjectBindingPattern) && !is(name, K.ArrayBindingPattern))
    return readsOf(cx, declaration, declaration).map((node) => ({ ...bytes, node }));
  return Array.from<Node>(name.elements).flatMap((element, index) => {
    if (!is(element, K.BindingElement)) return [];
    const key = is(name, K.ArrayBindingPattern) ? String(index) : keyOf(K, element.propertyName ?? element.name);
    const part = element.dotDotDotToken ? bytes : partOf(cx, bytes, [key ?? ANY_KEY]);
    return part ? throughDeclaration(cx, element, part) : [];
  });
}

export function throughParameter(cx: Context, fn: Node, index: number, bytes: Bytes): Bytes[] {
  const parameters = parametersOf(cx, fn);
  const rest = parameters.slice(0, index + 1).find(({ dotDotDotToken }) => dotDotDotToken);
  if (rest) return throughDeclaration(cx, rest, inside(bytes, bytes.node, ANY_KEY));
  return parameters[index] ? throughDeclaration(cx, parameters[index], bytes) : [];
}

export function throughThis(cx: Context, fn: Node, bytes: Bytes): Bytes[] {
  const found: Bytes[] = [];
  walk(fn, (node) => {
    if (is(node, cx.K.ThisKeyword) && thisOwnerOf(cx, node) === fn) found.push({ ...bytes, node });
    return true;
  });
  return found;
}

/** The keys from the variable, or `this`, that a place starts from. */
function keysTo({ K }: Context, place: Node): string[] {
  const keys: string[] = [];
  for (let node = unwrap(K, place); isAccess(K, node); node = unwrap(K, node.expression))
    keys.unshift(accessedKey(K, node) ?? ANY_KEY);
  return keys;
}

/** Where bytes are seen again that are put into a place such as `options.key`. */
export function throughAssignment(cx: Context, place: Node, bytes: Bytes): Bytes[] {
  const { K } = cx;
  const [root, keys, link] = [rootOf(K, place), keysTo(cx, place), bytes.links.at(-1)];
  if (is(root, K.ThisKeyword) && link && is(link.call, K.NewExpression))
    return [inside({ ...bytes, links: bytes.links.slice(0, -1) }, link.call, ...keys)];
  const { declaration, owner } = is(root, K.Identifier) ? variableAt(cx, root) : {};
  if (!declaration || is(owner, K.SourceFile)) return [];
  return readsOf(cx, declaration, place.parent)
    .filter(({ pos }) => pos >= place.end)
    .map((node) => inside(bytes, node, ...keys));
}
