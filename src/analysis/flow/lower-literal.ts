// Arrays, objects and JSX. What becomes of the whole becomes of its parts: `console.log({ key })` moves nothing.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { is, keyOf, nameOf } from "../syntax/syntax.js";
import type { Builder } from "./builder.js";
import { BORROW, KEYS, MOVE, type Operand, type Part, type Temp, type Use } from "./graph.js";
import { lowerPlace } from "./lower-place.js";

export function lowerArray(b: Builder, array: ts.ArrayLiteralExpression, use: Use): Temp {
  let arePositionsKnown = true;
  const parts = Array.from(array.elements, (element, index): Part => {
    const key = arePositionsKnown ? String(index) : undefined;
    if (!is(element, b.K.SpreadElement)) return { from: b.expression(element, use), key, node: element };
    arePositionsKnown = false;
    return { from: b.expression(element.expression, use), key, node: element, spread: "elements" };
  });
  return b.build(parts, array);
}

export function lowerObject(b: Builder, object: ts.ObjectLiteralExpression, use: Use): Temp {
  const { K } = b;
  const properties = Array.from(object.properties);
  const parts = properties.flatMap((property, index): Part[] => {
    if (is(property, K.SpreadAssignment)) {
      const overridden = properties.slice(index + 1).flatMap((later) => nameOf(K, later) ?? []);
      return [{ from: b.read(lowerPlace(b, property.expression, use), use, overridden), spread: overridden }];
    }
    const { name } = property;
    const computed = is(name, K.ComputedPropertyName) ? name.expression : undefined;
    const keys = computed ? [{ key: KEYS, from: b.expression(computed, BORROW) }] : [];
    const value = is(property, K.PropertyAssignment)
      ? property.initializer
      : is(property, K.ShorthandPropertyAssignment)
        ? name
        : undefined;
    const from = value ? b.expression(value, use) : b.closure(property);
    return [...keys, { key: keyOf(K, name), computed, node: property, from }];
  });
  return b.build(parts, object);
}

function lowerJsxValue(b: Builder, node: Node | undefined): Operand {
  const value = is(node, b.K.JsxExpression) ? node.expression : node;
  return value && !is(value, b.K.JsxText) ? b.expression(value, MOVE) : undefined;
}

export function lowerJsx(b: Builder, element: ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment): Temp {
  const { K } = b;
  const opening = is(element, K.JsxElement) ? element.openingElement : is(element, K.JsxFragment) ? undefined : element;
  const attributes = Array.from(opening?.attributes.properties ?? [], (attribute) =>
    is(attribute, K.JsxAttribute) ? attribute.initializer : attribute.expression,
  );
  const children = is(element, K.JsxSelfClosingElement) ? [] : element.children;
  const parts = [...attributes, ...children].map((node) => ({ from: lowerJsxValue(b, node) }));
  return b.build(parts, element);
}
