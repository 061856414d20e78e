// The calls of `standIn`, and the hosts that each names.

import type { Node } from "../compiler/compiler.js";
import { spanOf, type Span } from "../findings/findings.js";
import type { Context } from "../program/context.js";
import { argumentsOf, choicesOf, dottedName, is, unwrap, type Call } from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { sourcesOf, type Source } from "./provenance.js";

export interface StandIn extends Span {
  readonly kind: "stand-in";
  /** Of the secret. */
  readonly name: string | undefined;
  /** One that only the running program knows is missing. */
  readonly hosts: readonly (string | undefined)[];
}

/** Only the origin of a URL counts, and the rest may have a password in it. */
function shown(text: string): string {
  return text.replace(/^([a-z]+:\/\/)(?:[^/?#]*@)?([^/?#]*)[^]*/i, "$1$2");
}

/** `lists` are the arrays that are being read, as one may be spread into itself. */
function hostsIn(cx: Context, value: Node, lists: readonly Node[]): (string | undefined)[] {
  const { K } = cx;
  const choices = choicesOf(K, unwrap(K, value));
  if (choices.length) return choices.flatMap((choice) => hostsIn(cx, choice, lists));
  const literalOf = (node: Node): unknown => cx.compiler.literalOf(typeOf(cx, node));
  const isWritten = ({ node, path }: Source): boolean =>
    !path.length &&
    (is(node, K.ArrayLiteralExpression) || choicesOf(K, node).length > 0 || typeof literalOf(node) === "string");
  const sources = sourcesOf(cx, value, isWritten).filter(({ node }) => !lists.includes(node));
  if (!sources.length) return [undefined];
  return sources.flatMap(({ node }) => {
    if (choicesOf(K, node).length) return hostsIn(cx, node, [...lists, node]);
    if (!is(node, K.ArrayLiteralExpression)) return shown(String(literalOf(node)));
    const elements = Array.from<Node>(node.elements).map((item) =>
      is(item, K.SpreadElement) ? item.expression : item,
    );
    return elements.flatMap((element) => hostsIn(cx, element, [...lists, node]));
  });
}

export function standInAt(cx: Context, call: Call): StandIn {
  const [secret, to] = argumentsOf(call);
  const hosts = [...new Set(to ? hostsIn(cx, to, []) : [undefined])];
  return { ...spanOf(call), kind: "stand-in", name: secret && dottedName(cx.K, secret), hosts };
}
