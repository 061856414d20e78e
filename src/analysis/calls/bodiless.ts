// The resolver's answer for a function without a body: a model, or unknown.

import type { Node, Type } from "../compiler/compiler.js";
import type { Behaviour } from "../models/model.js";
import type { Context } from "../program/context.js";
import { findAncestor, is, isAccess, rootOf } from "../syntax/syntax.js";
import { propertiesNamed, typeOf, variableSymbolAt } from "../types/expression-types.js";
import { declaredNameOf, STANDARD } from "./declared-names.js";
import { packageNamedBy } from "./installed-packages.js";
import { exactModelOf, inheritedModelOf, typeNamesOf, wildcardModelOf, type Match } from "./model-lookup.js";
import { declarationsNamedBy } from "./references.js";
import { withLiterals } from "./schemas.js";
import { standardNameOf } from "./standard-names.js";
import type { ModelTarget, Target } from "./targets.js";

const LOGS: Behaviour = { logs: true };
const MAKES_ERROR: Behaviour = { makesError: true };
const LANGUAGE: Behaviour = { unlisted: "language" };
const PLATFORM: Behaviour = { unlisted: "platform" };

export const LOGGER: ModelTarget = {
  kind: "model",
  package: STANDARD,
  name: "log",
  behaviour: LOGS,
  declaration: undefined,
};

export interface Bodiless {
  /** The expression that names it, where there is one. */
  readonly callee: Node | undefined;
  /** Of its name. */
  readonly declarations: readonly Node[];
  readonly signature: Node | undefined;
  readonly result?: Type | undefined;
  readonly isNew?: boolean;
}

function isError(cx: Context, type: Type): boolean {
  return ["name", "message", "stack"].every((key) => propertiesNamed(cx, type, key).length);
}

/** The package that the first name of a callee is imported from. */
function importedPackageOf(cx: Context, callee: Node): string[] {
  const { K } = cx;
  const root = rootOf(K, callee, true);
  const symbol = is(root, K.Identifier) ? variableSymbolAt(cx, root) : undefined;
  const [declaration] =
    symbol && symbol.flags & cx.compiler.symbolFlags.Alias ? cx.compiler.declarationsOf(symbol) : [];
  const statement = findAncestor(declaration, (node) => is(node, K.ImportDeclaration));
  const written = is(statement, K.ImportDeclaration) ? statement.moduleSpecifier : undefined;
  const specifier = is(written, K.StringLiteral) ? written.text : ".";
  return /^[.#/]/.test(specifier) ? [] : [packageNamedBy(specifier)];
}

function packagesOf(cx: Context, callee: Node | undefined, declarations: readonly Node[]): string[] {
  const receiver =
    callee && isAccess(cx.K, callee) ? typeNamesOf(cx, typeOf(cx, callee.expression))[0]?.package : undefined;
  const declared = [receiver, ...declarations.map((declaration) => declaredNameOf(cx, declaration).package)];
  const packages = declared.filter((name): name is string => name !== undefined && name !== STANDARD);
  // An alias in `paths` looks like a package, so an import counts only where it leads to no source.
  const isOwn = declarations.some((declaration) => cx.compiler.isSource(declaration.getSourceFile().fileName));
  return [...new Set([...(callee && !isOwn ? importedPackageOf(cx, callee) : []), ...packages])];
}

export function resolveBodiless(
  cx: Context,
  { callee, declarations, signature, result, isNew = false }: Bodiless,
): Target {
  const all = signature ? [...declarations, signature] : declarations;
  const declaration = signature ?? declarations[0];
  const model = ({ entry, ...match }: Match<Behaviour>): ModelTarget => ({
    kind: "model",
    ...match,
    behaviour: withLiterals(cx, entry, callee),
    declaration,
  });
  const exact = exactModelOf(cx, callee, all, isNew) ?? (isNew && result && inheritedModelOf(cx, result));
  if (exact) return model(exact);

  const standard = declaration && standardNameOf(cx, declaration);
  const name = standard?.name ?? "";
  if (result && (isNew || !standard) && isError(cx, result))
    return model({ package: STANDARD, name, entry: MAKES_ERROR });
  const wildcard = wildcardModelOf(cx, callee, all);
  if (wildcard) return model(wildcard);
  // A package's class that only inherits a standard constructor adds nothing to it.
  if (standard) return model({ package: STANDARD, name, entry: standard.isLanguage ? LANGUAGE : PLATFORM });
  const named = callee && !declarations.length ? declarationsNamedBy(cx, callee) : [];
  return { kind: "unknown", declaration, packages: packagesOf(cx, callee, [...named, ...all]) };
}
