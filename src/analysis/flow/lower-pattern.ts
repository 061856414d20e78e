// Assignment, and destructuring in both its forms: declarations and assignment expressions.

import type { Node } from "../compiler/compiler.js";
import { is, keyOf, unwrap } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { below, BORROW, MOVE, placeAt, type Operand, type Part, type Place, type Use } from "./graph.js";
import { lowerPlace, lowerTarget } from "./lower-place.js";

interface Element {
  readonly node: Node;
  /** Missing for a hole. */
  readonly target: Node | undefined;
  readonly name?: Node | undefined;
  readonly fallback?: Node | undefined;
  readonly isRest?: boolean;
}

function elementOf({ K }: Builder, node: Node): Element {
  if (is(node, K.BindingElement)) {
    return {
      node,
      target: node.name,
      name: node.propertyName ?? node.name,
      fallback: node.initializer,
      isRest: !!node.dotDotDotToken,
    };
  }
  if (is(node, K.SpreadElement) || is(node, K.SpreadAssignment)) return { node, target: node.expression, isRest: true };
  if (is(node, K.ShorthandPropertyAssignment))
    return { node, target: node.name, name: node.name, fallback: node.objectAssignmentInitializer };
  const [name, value] = is(node, K.PropertyAssignment) ? [node.name, node.initializer] : [undefined, node];
  if (is(value, K.BinaryExpression) && value.operatorToken.kind === K.EqualsToken)
    return { node, name, target: value.left, fallback: value.right };
  return { node, name, target: is(value, K.OmittedExpression) ? undefined : value };
}

function patternOf({ K }: Builder, target: Node): { isArray: boolean; elements: readonly Node[] } | undefined {
  if (is(target, K.ArrayBindingPattern) || is(target, K.ArrayLiteralExpression))
    return { isArray: true, elements: target.elements };
  if (is(target, K.ObjectBindingPattern)) return { isArray: false, elements: target.elements };
  return is(target, K.ObjectLiteralExpression) ? { isArray: false, elements: target.properties } : undefined;
}

/** Takes what a name or a pattern asks for out of `source`, property by property. */
export function bind(b: Builder, target: Node, source: Place): void {
  const pattern = patternOf(b, target);
  if (!pattern) {
    const value = b.read(source, MOVE);
    b.write(lowerTarget(b, target), value, target);
    return;
  }
  b.descend();
  const taken: string[] = [];
  Array.from(pattern.elements, (node) => elementOf(b, node)).forEach(
    ({ node, target: inner, name, fallback, isRest }, index) => {
      const key = pattern.isArray ? String(index) : keyOf(b.K, name);
      const computed = is(name, b.K.ComputedPropertyName) ? name.expression : undefined;
      if (computed) b.expression(computed, BORROW);
      if (inner && isRest) {
        const from = b.read(source, MOVE, [...taken]);
        const part: Part = pattern.isArray
          ? { from, key: String(-index), spread: "elements" }
          : { from, spread: [...taken] };
        bind(b, inner, placeAt(b.build([part], node), inner));
      } else if (inner) {
        const step = { key, node, computed, isPattern: true, iterates: pattern.isArray };
        bindWithDefault(b, inner, below(source, step), fallback);
      }
      if (key !== undefined) taken.push(key);
    },
  );
  b.ascend();
}

export function bindWithDefault(b: Builder, target: Node, source: Place, fallback: Node | undefined): void {
  if (!fallback) {
    bind(b, target, source);
    return;
  }
  const to = b.read(source, MOVE);
  b.maybe(() => b.emit({ op: "copy", to, from: b.expression(fallback, MOVE) }));
  bind(b, target, placeAt(to, target));
}

/** `target = value`. `use` is what becomes of the assignment's own value. */
export function assign(b: Builder, target: Node, value: Node, node: Node, use: Use = BORROW): Operand {
  const inner = unwrap(b.K, target);
  if (patternOf(b, inner)) {
    const source = lowerPlace(b, value, MOVE);
    bind(b, inner, source);
    return use === BORROW ? undefined : b.read(source, use);
  }
  const place = lowerTarget(b, inner);
  const result = b.expression(value, MOVE);
  b.write(place, result, node);
  return use === BORROW ? result : b.read(place, use);
}
