// The providers of a container such as Nest's, which gives what one makes to all that name its token.
//
//   { provide: "SETTINGS", useFactory: () => ({ pass: key.handOver() }) }
//   constructor(@Inject("SETTINGS") settings: Settings) { console.log(settings); }

import { declaredNameOf } from "../../calls/declared-names.js";
import { addTo, mentionsOf } from "../../calls/mentions.js";
import { originsOf, returnedBy } from "../../calls/origins.js";
import { candidatesFor, declarationsNamedBy, parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, perProgram, type Context } from "../../program/context.js";
import { referencedSymbol } from "../../program/library.js";
import {
  accessedKey,
  argumentsOf,
  is,
  isAccess,
  isCall,
  modifiersOf,
  nameOf,
  rewrap,
  unwrap,
} from "../../syntax/syntax.js";
import { usesOfDeclaration } from "./uses.js";

/** The text of a string, or else the declaration of a class or a constant. */
export type Token = string | Node;

/** The methods by which a module or an application is asked for a provider. */
const LOOK_UPS: ReadonlySet<string | undefined> = new Set(["get", "resolve"]);
const CONTAINERS: ReadonlySet<string | undefined> = new Set(["@nestjs/common", "@nestjs/core", "@nestjs/testing"]);

function tokenOf(cx: Context, written: Node): Token | undefined {
  const { K } = cx;
  const node = unwrap(K, written);
  // `{ token, optional: true }` and `forwardRef(() => Service)`.
  const [lazy] = isCall(K, node) ? argumentsOf(node).flatMap((fn) => returnedBy(cx, fn)) : [];
  const inner = is(node, K.ObjectLiteralExpression) ? optionOf(cx, node, "token") : lazy;
  if (inner) return tokenOf(cx, inner);
  const text = cx.compiler.literalOf(cx.compiler.typeAt(node));
  return typeof text === "string"
    ? text
    : declarationsNamedBy(cx, node).find((one) => !is(one, K.InterfaceDeclaration));
}

function optionOf({ K }: Context, literal: Node, name: string): Node | undefined {
  const properties = is(literal, K.ObjectLiteralExpression) ? Array.from(literal.properties) : [];
  const property = properties.find((one) => nameOf(K, one) === name);
  if (is(property, K.PropertyAssignment)) return property.initializer;
  return is(property, K.ShorthandPropertyAssignment) ? property.name : property;
}

/** The token under which an object literal provides something. */
export const tokenProvidedBy = memoized((cx, literal: Node): Token | undefined => {
  const token = optionOf(cx, literal, "provide");
  return token && tokenOf(cx, token);
});

/** The parameters of a provider's factory, each with the token that `inject` lists for it. */
function injectedInto(cx: Context, provider: Node): [token: Node, place: Node][] {
  const { K } = cx;
  const [list, factory] = [optionOf(cx, provider, "inject"), optionOf(cx, provider, "useFactory")];
  if (!list || !factory) return [];
  const tokens = originsOf(cx, list).flatMap((one) => (is(one, K.ArrayLiteralExpression) ? [one.elements] : []));
  return originsOf(cx, factory).flatMap((fn) =>
    parametersOf(cx, fn).flatMap((parameter, index) =>
      tokens.flatMap(({ [index]: token }): [Node, Node][] => (token ? [[token, parameter]] : [])),
    ),
  );
}

/** For `@Inject(token)` on a parameter or a field. A field gets it wherever it is read. */
function decoratedBy(cx: Context, call: Node): [token: Node, place: Node][] {
  const { K } = cx;
  const [token] = isCall(K, call) && is(call.parent, K.Decorator) ? argumentsOf(call) : [];
  if (!token) return [];
  const decorated = call.parent.parent;
  return (is(decorated, K.Parameter) ? [decorated] : usesOfDeclaration(cx, decorated)).map((place) => [token, place]);
}

const injectionsByToken = perProgram((cx) => {
  const places = new Map<Token | undefined, Node[]>();
  const injections = [
    ...mentionsOf(cx, "inject").flatMap(({ parent }) => injectedInto(cx, parent.parent)),
    ...[...mentionsOf(cx, "Inject"), ...mentionsOf(cx, "inject")].flatMap(({ parent }) => decoratedBy(cx, parent)),
  ];
  for (const [token, place] of injections) addTo(places, tokenOf(cx, token), place);
  return places;
});

/** The constructor's parameter whose type a mention is, or the call such as `app.get(token)` that it is given to. */
function askedAt(cx: Context, mention: Node, token: Token): Node | undefined {
  const { K } = cx;
  const { parent } = mention;
  if (is(parent, K.TypeReference) && is(parent.parent, K.Parameter) && is(parent.parent.parent, K.Constructor)) {
    const isOfClass = modifiersOf(parent.parent.parent.parent).some((one) => is(one, K.Decorator));
    const symbol = isOfClass ? referencedSymbol(cx, parent) : undefined;
    return symbol && cx.compiler.declarationsOf(symbol).some((one) => one === token) ? parent.parent : undefined;
  }
  const method = is(parent, K.CallExpression) && parent.arguments[0] === mention ? parent.expression : undefined;
  if (!method || !isAccess(K, method) || !LOOK_UPS.has(accessedKey(K, method)) || tokenOf(cx, mention) !== token)
    return undefined;
  return declarationsNamedBy(cx, method).some((one) => CONTAINERS.has(declaredNameOf(cx, one).package))
    ? parent
    : undefined;
}

/** The tokens that `useExisting` makes other names of one. */
function aliasesOf(cx: Context, token: Token): Token[] {
  return mentionsOf(cx, "useExisting").flatMap(({ parent: { parent: provider } }) => {
    const existing = optionOf(cx, provider, "useExisting");
    return (existing && tokenOf(cx, existing) === token ? tokenProvidedBy(cx, provider) : undefined) ?? [];
  });
}

/** The parameters and the expressions that get what is provided under a token. */
export function consumersOf(cx: Context, provided: Token): Node[] {
  const tokens = new Set([provided]);
  for (const token of tokens) for (const alias of aliasesOf(cx, token)) tokens.add(alias);
  return [...tokens].flatMap((token) => {
    const mentions = typeof token === "string" ? namesOfText(cx, token) : [...candidatesFor(cx, token)];
    const asking = mentions.flatMap((mention) => askedAt(cx, mention, token) ?? []);
    return [...(injectionsByToken(cx).get(token) ?? []), ...asking];
  });
}

/** A string, and the names of the constants that have it. */
function namesOfText(cx: Context, text: string): Node[] {
  return mentionsOf(cx, text).flatMap((mention) => {
    const { parent } = rewrap(cx.K, mention);
    return is(parent, cx.K.VariableDeclaration) ? [...candidatesFor(cx, parent)] : mention;
  });
}
