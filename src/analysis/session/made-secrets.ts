// The secrets that a call makes, itself or through helpers, and what they are called.

import { isCreation, libraryCallOf, wrapperCallOf } from "../calls/library-calls.js";
import type { Node, Type } from "../compiler/compiler.js";
import { spanOf, type Span } from "../findings/findings.js";
import type { Context } from "../program/context.js";
import {
  argumentsOf,
  choicesOf,
  dottedName,
  is,
  isAccess,
  isAssignment,
  isCall,
  nameNodeOf,
  nameOf,
  rewrap,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { resultTypeOf, typeOf } from "../types/expression-types.js";
import { awaitedFacetsOf, brandOf, numeralOf, wrapperOf, type WrapperType } from "../types/types.js";
import { sourcesOf, type Helper, type Source } from "./provenance.js";

export interface MadeSecret extends Span {
  /** The same in every project that has the file. */
  readonly id: string;
  /** The calls inside helpers that make it for this one. */
  readonly innerIds: readonly string[];
  /** Of the variable or the property that gets it. */
  readonly name: string | undefined;
  /** The variable or the path that a loader reads. */
  readonly secretName: string | undefined;
  readonly class: string;
  readonly limit: number | "unlimited" | "unknown";
}

function idAt(call: Node, key = ""): string {
  const { file, start, end } = spanOf(call);
  return [file.fileName, start, end, key].join();
}

function isCallOf(cx: Context, node: Node, ...names: string[]): node is Call {
  return isCall(cx.K, node) && names.includes(libraryCallOf(cx, node) ?? "");
}

function creationsOf(cx: Context, value: Node, helpers?: readonly Helper[]): Source[] {
  const isMade = ({ node, path }: Source): boolean =>
    path.length
      ? path.length === 1 && isCallOf(cx, node, "secretsFromEnv")
      : isCall(cx.K, node) && isCreation(cx, node);
  return sourcesOf(cx, value, isMade, helpers);
}

/** From the call that stands for the secret, inward to the library's. */
function idsOf({ node, path, helpers }: Source): string[] {
  return [...helpers.filter(({ givesValue }) => givesValue).map(({ call }) => idAt(call)), idAt(node, path[0])];
}

/** The ids of the secrets that an expression may be. */
export function secretIdsOf(cx: Context, value: Node, helpers?: readonly Helper[]): string[] {
  return creationsOf(cx, value, helpers).flatMap((source) => idsOf(source).slice(0, 1));
}

function textsOf(cx: Context, value: Node | undefined, helpers: readonly Helper[]): string[] {
  const textOf = ({ node }: Source): unknown => cx.compiler.literalOf(typeOf(cx, node));
  const isText = (source: Source): boolean => !source.path.length && typeof textOf(source) === "string";
  return value ? sourcesOf(cx, value, isText, helpers).map((source) => String(textOf(source))) : [];
}

function loadedNamesOf(cx: Context, { node, path, helpers }: Source, derived: readonly Node[] = []): string[] {
  if (path[0] !== undefined) return [path[0]];
  if (!isCall(cx.K, node) || derived.includes(node)) return [];
  const parent = wrapperCallOf(cx, node)?.receiver;
  if (parent)
    return creationsOf(cx, parent, helpers).flatMap((source) => loadedNamesOf(cx, source, [...derived, node]));
  const [maker] = argumentsOf(node);
  const isLoader = (source: Source): boolean => isCallOf(cx, source.node, "fromEnv", "fromFile");
  const loaders = maker && libraryCallOf(cx, node)?.endsWith(".newWith") ? sourcesOf(cx, maker, isLoader, helpers) : [];
  return loaders.flatMap((loader) => textsOf(cx, argumentsOf(loader.node as Call)[0], loader.helpers));
}

function nameGivenTo(cx: Context, value: Node): string | undefined {
  const { K } = cx;
  const node = rewrap(K, value);
  const { parent } = node;
  if (is(parent, K.AwaitExpression) || choicesOf(K, parent).includes(node) || isCallOf(cx, parent, "guard"))
    return nameGivenTo(cx, parent);
  if (isAssignment(K, parent)) return dottedName(K, parent.left);
  const name = isAccess(K, parent) ? undefined : nameNodeOf(parent);
  return is(name, K.Identifier) || is(name, K.PrivateIdentifier) ? nameOf(K, parent) : undefined;
}

function wrapperIn(cx: Context, type: Type): WrapperType | undefined {
  return awaitedFacetsOf(cx, type).flatMap((facet) => wrapperOf(cx, facet) ?? [])[0];
}

function describe(cx: Context, wrapper: WrapperType): Pick<MadeSecret, "class" | "limit"> {
  const limit = brandOf(cx, wrapper.limit, "NoLimit") ? "unlimited" : numeralOf(cx, wrapper.limit);
  return { class: wrapper.name, limit: typeof limit === "bigint" || limit === undefined ? "unknown" : limit };
}

function loadedBy(cx: Context, call: Call): MadeSecret[] {
  const { K, compiler } = cx;
  const limits = argumentsOf(call).map((argument) => unwrap(K, argument))[0];
  const written = is(limits, K.ObjectLiteralExpression) ? Array.from(limits.properties) : [];
  return compiler.propertiesOf(resultTypeOf(cx, call)).flatMap((property) => {
    const { name } = property;
    const wrapper = wrapperIn(cx, compiler.typeOfSymbol(property));
    const span = spanOf(written.find((part) => nameOf(K, part) === name) ?? call);
    return wrapper
      ? { ...span, ...describe(cx, wrapper), id: idAt(call, name), innerIds: [], name, secretName: name }
      : [];
  });
}

export function secretsMadeBy(cx: Context, call: Call): MadeSecret[] {
  if (libraryCallOf(cx, call) === "secretsFromEnv") return loadedBy(cx, call);
  const wrapper = wrapperIn(cx, resultTypeOf(cx, call));
  const id = idAt(call);
  const sources = wrapper ? creationsOf(cx, call).filter((source) => idsOf(source)[0] === id) : [];
  const [first] = sources;
  if (!wrapper || !first) return [];
  // A helper's own type may say less than the call inside it, or more.
  const inner = describe(cx, wrapperIn(cx, resultTypeOf(cx, first.node)) ?? wrapper);
  const names = new Set(sources.flatMap((source) => loadedNamesOf(cx, source)));
  return [
    {
      ...spanOf(call),
      ...(inner.limit === "unknown" || sources.length > 1 ? describe(cx, wrapper) : inner),
      id,
      innerIds: sources.flatMap((source) => idsOf(source).slice(1)),
      name: nameGivenTo(cx, call),
      secretName: names.size ? [...names].join(" or ") : undefined,
    },
  ];
}
