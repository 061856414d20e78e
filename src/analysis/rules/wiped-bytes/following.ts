// Follows a secret's own memory from a scope's parameter to the calls that use it late. Unlike the search for leaks,
// it ends at every copy:
//
//   key.exposeSecret((k) => { stream.write(k.subarray(16)); stream.write(Buffer.from(k)); });

import type { Node } from "../../compiler/compiler.js";
import { ownerOf, variableAt } from "../../flow/variables.js";
import { idOf, type Context } from "../../program/context.js";
import { accessedKey, argumentsOf, choicesOf, contains, is, isAccess, isAssignment } from "../../syntax/syntax.js";
import { isCall, keyOf, rewrap, rootOf, type Access } from "../../syntax/syntax.js";
import { ANY_KEY, inside, partOf, type Bytes, type LateUse } from "./bytes.js";
import { RECEIVER, throughCall, type Reading } from "./calls.js";
import { throughAssignment, throughDeclaration } from "./names.js";

/** A client that keeps the bytes, and where it leaves the scope. */
export type Departure = LateUse & { readonly exit: Node };

type Step = Bytes | Reading | Departure;

export interface Scope {
  readonly fn: Node;
  /** Whether what it returns becomes a new secret, as with `derive`. */
  readonly wrapsResult: boolean;
}

function throughAccess(cx: Context, access: Access, bytes: Bytes): Step[] {
  const { K } = cx;
  const callee = rewrap(K, access);
  if (isCall(K, callee.parent) && callee.parent.expression === callee)
    return throughCall(cx, callee.parent, RECEIVER, bytes);
  const part = partOf(cx, bytes, [accessedKey(K, access) ?? ANY_KEY]);
  return part ? [{ ...part, node: access }] : [];
}

function returned(cx: Context, scope: Scope, exit: Node, bytes: Bytes): Step[] {
  const { links, keeper } = bytes;
  const [owner, link] = [ownerOf(cx, exit), links.at(-1)];
  if (link?.fn === owner) return [{ ...bytes, node: link.call, links: links.slice(0, -1) }];
  return keeper && owner === scope.fn && !scope.wrapsResult ? [{ ...keeper, exit }] : [];
}

/** Bytes that are stored outside are `secret-escapes`, but a client may be stored there. */
function assigned(cx: Context, scope: Scope, place: Node, bytes: Bytes): Step[] {
  const { K } = cx;
  const [root, link] = [rootOf(K, place), bytes.links.at(-1)];
  const declaration = is(root, K.Identifier) ? variableAt(cx, root).declaration : undefined;
  const isLocal = declaration ? contains(link?.fn ?? scope.fn, declaration) : is(link?.call, K.NewExpression);
  return bytes.keeper && !isLocal ? [{ ...bytes.keeper, exit: place }] : throughAssignment(cx, place, bytes);
}

function throughLiteral({ K }: Context, node: Node, bytes: Bytes): Step[] {
  const { parent } = node;
  if (is(parent, K.PropertyAssignment) || is(parent, K.ShorthandPropertyAssignment))
    return [inside(bytes, parent.parent, keyOf(K, parent.name) ?? ANY_KEY)];
  if (is(parent, K.SpreadAssignment)) return [{ ...bytes, node: parent.parent }];
  if (!is(parent, K.ArrayLiteralExpression)) return [];
  const isPlaced = !parent.elements.some((element) => is(element, K.SpreadElement));
  return [inside(bytes, parent, isPlaced ? String(parent.elements.findIndex((one) => one === node)) : ANY_KEY)];
}

function stepsFrom(cx: Context, scope: Scope, bytes: Bytes): Step[] {
  const { K } = cx;
  const node = is(bytes.node, K.SpreadElement) ? bytes.node : rewrap(K, bytes.node);
  const { parent } = node;
  if (is(parent, K.AwaitExpression) || choicesOf(K, parent).includes(node)) return [{ ...bytes, node: parent }];
  if (isAccess(K, parent)) return parent.expression === node ? throughAccess(cx, parent, bytes) : [];
  if (is(parent, K.VariableDeclaration)) return throughDeclaration(cx, parent, bytes);
  if (isAssignment(K, parent)) return parent.right === node ? assigned(cx, scope, parent.left, bytes) : [];
  if (is(parent, K.ReturnStatement) || is(parent, K.ArrowFunction)) return returned(cx, scope, node, bytes);
  if (isCall(K, parent)) {
    const index = argumentsOf(parent).findIndex((argument) => argument === node);
    return index < 0 ? [] : throughCall(cx, parent, index, bytes);
  }
  if (!is(parent, K.SpreadElement) && !is(parent, K.ForOfStatement)) return throughLiteral(cx, node, bytes);
  const element = partOf(cx, bytes, [ANY_KEY]);
  if (!element || is(parent, K.SpreadElement)) return element ? [{ ...element, node: parent }] : [];
  const [variable] = is(parent.initializer, K.VariableDeclarationList) ? parent.initializer.declarations : [];
  return variable ? throughDeclaration(cx, variable, element) : [];
}

/** A helper is followed once for each call in the scope and each direct caller, whatever lies between the two. */
function keyFor({ node, path, links, keeper }: Bytes): string {
  const calls = [node, links[0]?.call, links.at(-1)?.call, keeper?.call];
  return `${calls.map((one) => one && idOf(one)).join()} ${path.join(".")}`;
}

export function lateUsesFrom(cx: Context, scope: Scope, starts: readonly Bytes[]): (Reading | Departure)[] {
  const found: (Reading | Departure)[] = [];
  const queue = new Map(starts.map((bytes) => [keyFor(bytes), bytes]));
  for (const bytes of queue.values()) {
    cx.cancellation?.check();
    for (const step of stepsFrom(cx, scope, bytes)) {
      if ("call" in step) found.push(step);
      else if (!queue.has(keyFor(step))) queue.set(keyFor(step), step);
    }
  }
  return found;
}
