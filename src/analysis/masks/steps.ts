// The steps of a trail that syntax alone decides.

import type { Kinds, Node } from "../compiler/compiler.js";
import type { Path } from "../moves/extents.js";
import type { Context } from "../program/context.js";
import { choicesOf, is, nameOf, rewrap } from "../syntax/syntax.js";

interface Carried {
  readonly node: Node;
  readonly path: Path;
  readonly isText?: true;
}

/** The rest of a path, if `key` may be its first key. */
export function stepInto([first, ...rest]: Path, key: string | undefined): Path | undefined {
  return first === undefined || key === undefined || first === key ? rest : undefined;
}

/** The expression around `node` that has its value, and where. It is empty where that expression drops the value. */
export function carriedTo({ K }: Context, node: Node, path: Path): Carried[] | undefined {
  const { parent } = node;
  const outer = rewrap(K, node);
  if (outer !== node) return [{ node: outer, path }];
  if (is(parent, K.AwaitExpression) || choicesOf(K, parent).includes(node)) return [{ node: parent, path }];
  if (is(parent, K.BinaryExpression) && parent.operatorToken.kind === K.PlusToken)
    return [{ node: parent, path: [], isText: true }];
  if (is(parent.parent, K.TemplateExpression) && !is(parent.parent.parent, K.TaggedTemplateExpression))
    return [{ node: parent.parent, path: [], isText: true }];
  if (is(parent, K.ArrayLiteralExpression)) return [{ node: parent, path: [undefined, ...path] }];
  if (is(parent, K.SpreadElement) && is(parent.parent, K.ArrayLiteralExpression))
    return [{ node: parent.parent, path }];
  if (is(parent, K.PropertyAssignment) || is(parent, K.ShorthandPropertyAssignment))
    return [{ node: parent.parent, path: [nameOf(K, parent), ...path] }];
  if (!is(parent, K.SpreadAssignment)) return undefined;
  const isReplaced = parent.parent.properties.some(
    (later) => later.pos > parent.pos && path[0] !== undefined && nameOf(K, later) === path[0],
  );
  return isReplaced ? [] : [{ node: parent.parent, path }];
}

/** Whether nothing comes of a value but a choice between branches. */
export function isOnlyTested(K: Kinds, node: Node): boolean {
  const { parent } = node;
  if (is(parent, K.BinaryExpression)) return parent.operatorToken.kind === K.AmpersandAmpersandToken;
  if (is(parent, K.PrefixUnaryExpression)) return parent.operator === K.ExclamationToken;
  return [K.ExpressionStatement, K.IfStatement, K.ConditionalExpression, K.TypeOfExpression].includes(parent.kind);
}
