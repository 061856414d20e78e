// The environment variables that a project loads as secrets.

import { libraryCallOf } from "../analysis/calls/library-calls.js";
import { returnedBy } from "../analysis/calls/origins.js";
import type { Node } from "../analysis/compiler/compiler.js";
import { spanOf } from "../analysis/findings/findings.js";
import { LimitError, perProgram, type Context } from "../analysis/program/context.js";
import { SECRETS, topicsOf } from "../analysis/reach/reach.js";
import { scanOf } from "../analysis/reach/scan.js";
import { sourcesOf, type Source } from "../analysis/session/provenance.js";
import {
  argumentsOf,
  dottedName,
  findAncestor,
  is,
  isCall,
  isInlineFunction,
  methodOf,
  nameOf,
  unwrap,
  type Call,
} from "../analysis/syntax/syntax.js";
import { resultTypeOf, typeOf } from "../analysis/types/expression-types.js";
import { locationOf, type Location } from "../workspace/project.js";

export interface Variables {
  readonly named: readonly string[];
  /** Names that only look like variables. One counts if it is set, and is never shown otherwise: it may be a key. */
  readonly guessed: readonly string[];
  /** The loaders whose variables the source does not name. */
  readonly unread: readonly Location[];
}

const ENVIRONMENT = /^(?:(?:globalThis\.)?process|Bun|import\.meta)\.env$/;
const CAPITALS = /^(?!.*_(?:PATH|FILE|DIR)$)[A-Z][A-Z\d_]+$/;
/** How many calls, such as `Buffer.from(text.trim())`, may stand between a variable and its wrapper. */
const MAX_CONVERSIONS = 3;

export function joinVariables(all: readonly Partial<Variables>[]): Variables {
  return {
    named: [...new Set(all.flatMap(({ named = [] }) => named))],
    guessed: [...new Set(all.flatMap(({ guessed = [] }) => guessed))],
    unread: all.flatMap(({ unread = [] }) => unread),
  };
}

function literalsOf(cx: Context, node: Node): string[] {
  const { compiler } = cx;
  const type = typeOf(cx, node);
  const members = type.flags & compiler.typeFlags.Union ? compiler.membersOf(type) : [type];
  return members.map((member) => compiler.literalOf(member)).filter((literal) => typeof literal === "string");
}

/** The texts that an expression may be, also through variables and a helper's callers. */
function textsOf(cx: Context, value: Node): string[] {
  const isText = ({ node, path }: Source): boolean => !path.length && literalsOf(cx, node).length > 0;
  return sourcesOf(cx, value, isText).flatMap(({ node }) => literalsOf(cx, node));
}

function isEnvironment(cx: Context, node: Node): boolean {
  const inner = unwrap(cx.K, node);
  return is(inner, cx.K.PropertyAccessExpression) && ENVIRONMENT.test(dottedName(cx.K, inner) ?? inner.getText());
}

/** The variables that a value is read from. Each step of the trace is looked at, so none is `wanted`. */
function variablesBehind(cx: Context, value: Node, conversions = 0): Partial<Variables>[] {
  const { K } = cx;
  const found: Partial<Variables>[] = [];
  sourcesOf(cx, value, ({ node, path: [key, ...deeper] }) => {
    if (key !== undefined && !deeper.length)
      found.push(isEnvironment(cx, node) ? { named: [key] } : { guessed: [key] });
    if (is(node, K.ElementAccessExpression) && isEnvironment(cx, node.expression))
      found.push({ named: textsOf(cx, node.argumentExpression) });
    if (key === undefined && isCall(K, node) && conversions < MAX_CONVERSIONS) {
      const [first] = argumentsOf(node);
      if (first) found.push({ guessed: literalsOf(cx, first) });
      for (const input of [first, methodOf(K, node)?.receiver]) {
        const behind = joinVariables(input ? variablesBehind(cx, input, conversions + 1) : []);
        found.push({ guessed: [...behind.named, ...behind.guessed] });
      }
    }
    return false;
  });
  return found;
}

/** As in a schema's `API_KEY: z.string().transform((text) => RTSecret.new(text, 1))`. */
function enclosingKeyOf({ K }: Context, call: Call): Partial<Variables> {
  const property = findAncestor(call, (ancestor) => is(ancestor, K.PropertyAssignment));
  const key = property && nameOf(K, property);
  return key === undefined ? {} : { guessed: [key] };
}

/** A helper that is generic in its limits has the names at its callers. */
function loadedBy(cx: Context, call: Call, limits: Node): string[] {
  const { compiler } = cx;
  const own = compiler.propertiesOf(resultTypeOf(cx, call));
  const isLiteral = ({ node, path }: Source): boolean => !path.length && is(node, cx.K.ObjectLiteralExpression);
  const given = (): Source[] => sourcesOf(cx, limits, isLiteral);
  const properties = own.length ? own : given().flatMap(({ node }) => compiler.propertiesOf(typeOf(cx, node)));
  return properties.map(({ name }) => name);
}

function variablesAt(cx: Context, call: Call): Partial<Variables>[] {
  const name = libraryCallOf(cx, call);
  const [first] = argumentsOf(call);
  if (!name || !first) return [];
  if (name === "secretsFromEnv" || name === "fromEnv") {
    const named = name === "fromEnv" ? textsOf(cx, first) : loadedBy(cx, call, first);
    return [named.length ? { named } : { unread: [locationOf(spanOf(call))] }];
  }
  if (!/^(?:RT)?Secret\.new(?:With)?$/.test(name)) return [];
  const maker = unwrap(cx.K, first);
  const values = name.endsWith("new") ? [first] : isInlineFunction(cx.K, maker) ? returnedBy(cx, maker) : [];
  return [...values.flatMap((value) => variablesBehind(cx, value)), enclosingKeyOf(cx, call)];
}

function attemptAt(cx: Context, call: Call): Partial<Variables>[] {
  try {
    return variablesAt(cx, call);
  } catch (error) {
    if (error instanceof LimitError) return [{ unread: [locationOf(spanOf(call))] }];
    throw error;
  }
}

/** In the project's own files, and in the source that it takes from other projects and packages of its workspace. */
export const variablesOf = perProgram((cx: Context): Variables => {
  const { compiler } = cx;
  const files = compiler
    .fileNames()
    .flatMap((name) =>
      compiler.isSource(name) && topicsOf(cx, name) & SECRETS ? (compiler.sourceFile(name) ?? []) : [],
    );
  const all = joinVariables(files.flatMap((file) => scanOf(cx, file).calls.flatMap((call) => attemptAt(cx, call))));
  return { ...all, guessed: all.guessed.filter((name) => CAPITALS.test(name)) };
});
