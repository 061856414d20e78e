// Matches declarations with the names in models.

import type { CompilerSymbol, Node, Type } from "../compiler/compiler.js";
import { catalogueOf, LISTENER_METHODS, PROPERTY_KEYS, type Catalogue } from "../models/catalogue.js";
import type { Behaviour, Borrowing, Property } from "../models/model.js";
import { memoized, type Context } from "../program/context.js";
import { accessedKey, hasModifier, is, isAccess, nameOf } from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { facetsOf } from "../types/types.js";
import { declaredNameOf, STANDARD } from "./declared-names.js";
import { declarationsNamedBy } from "./references.js";
import type { ModelTarget } from "./targets.js";

export interface Match<Entry> {
  readonly package: string;
  readonly name: string;
  readonly entry: Entry;
}

interface Candidate {
  readonly package: string | undefined;
  readonly major?: number | undefined;
  readonly name: string;
}

function membersOf(types: readonly Candidate[], key: string): Candidate[] {
  return types.map((type) => ({ ...type, name: `${type.name}.${key}` }));
}

/** The names of a type and of those that it extends, the nearest first. */
export const typeNamesOf = memoized((cx, type: Type): readonly Candidate[] => {
  const { compiler, K } = cx;
  const types = new Set(facetsOf(cx, type));
  const symbols = new Set<CompilerSymbol>();
  for (const facet of types) {
    const symbol = facet.flags & compiler.typeFlags.Object ? compiler.symbolOfType(facet) : undefined;
    if (!symbol || symbols.has(symbol)) continue;
    symbols.add(symbol);
    if (!(symbol.flags & (compiler.symbolFlags.Class | compiler.symbolFlags.Interface))) continue;
    // The type of a class itself has the symbol of its instances, but not their bases.
    for (const base of compiler.baseTypesOf(compiler.declaredTypeOf(symbol)))
      for (const inner of facetsOf(cx, base)) types.add(inner);
  }
  return [...symbols].flatMap((symbol) =>
    compiler.declarationsOf(symbol).flatMap((declaration): Candidate[] => {
      const name = is(declaration, K.SourceFile) ? undefined : nameOf(K, declaration);
      const { package: home, major, names, owner } = declaredNameOf(cx, declaration);
      if (home === undefined) return [];
      const all = name === undefined ? [owner ?? []].flat() : [...names, name];
      return all.map((text) => ({ package: home, major, name: text }));
    }),
  );
});

function firstMatch<Entry>(
  candidates: readonly Candidate[],
  tableOf: (catalogue: Catalogue) => ReadonlyMap<string, Entry>,
): Match<Entry> | undefined {
  for (const { package: home, major, name } of candidates) {
    const entry = tableOf(catalogueOf(home, major)).get(name);
    if (entry && home) return { package: home, name, entry };
  }
  return undefined;
}

function onReceiver(cx: Context, reference: Node | undefined, key?: string): Candidate[] {
  if (!reference || !isAccess(cx.K, reference)) return [];
  const member = key ?? accessedKey(cx.K, reference) ?? "*";
  return membersOf(typeNamesOf(cx, typeOf(cx, reference.expression)), member);
}

function namesOf(cx: Context, declarations: readonly Node[]): Candidate[] {
  return declarations.flatMap((declaration) => {
    const { package: home, major, names } = declaredNameOf(cx, declaration);
    return names.map((name) => ({ package: home, major, name }));
  });
}

/** `declarations` are those of the name that is called, and then that of the signature. */
export function exactModelOf(
  cx: Context,
  callee: Node | undefined,
  declarations: readonly Node[],
  isNew: boolean,
): Match<Behaviour> | undefined {
  const names = namesOf(cx, declarations);
  const candidates = isNew
    ? names.map((one) => (one.name.startsWith("new ") ? one : { ...one, name: `new ${one.name}` }))
    : [...onReceiver(cx, callee), ...names];
  const found = firstMatch(candidates, ({ calls }) => calls);
  // `EventEmitter.once` names the static function, and also the method that adds a listener.
  const isStatic = declarations.some(
    (one) => hasModifier(one, cx.K.StaticKeyword) || is(one, cx.K.FunctionDeclaration),
  );
  const match = found?.entry.event === "await" && !isStatic ? undefined : found;
  const method = callee && isAccess(cx.K, callee) ? accessedKey(cx.K, callee) : undefined;
  const listener = LISTENER_METHODS.get(method);
  return match ?? (listener && { package: STANDARD, name: `EventEmitter.${method ?? ""}`, entry: listener });
}

/**
 * The model of the nearest class that a package's class extends, as `NextResponse` does `Response`. Only one that says
 * where arguments go counts: that of `EventEmitter` would approve every client's options.
 */
export function inheritedModelOf(cx: Context, instance: Type): Match<Behaviour> | undefined {
  const constructors = typeNamesOf(cx, instance).map((type) => ({ ...type, name: `new ${type.name}` }));
  const match = firstMatch(constructors, ({ calls }) => calls);
  const { logs, sends, holds, copies, makes = {}, entry } = match?.entry ?? {};
  return (logs ?? sends ?? holds ?? copies ?? entry ?? Object.keys(makes).length) ? match : undefined;
}

export function wildcardModelOf(
  cx: Context,
  callee: Node | undefined,
  declarations: readonly Node[],
): Match<Behaviour> | undefined {
  const declared = declarations.map((declaration) => declaredNameOf(cx, declaration));
  // What a package's class inherits from the standard library, or gets from the project, is not the package's.
  const isPackaged = declared.every(({ package: home }) => home !== STANDARD && home !== undefined);
  const candidates = [
    ...(isPackaged ? onReceiver(cx, callee, "*") : []),
    ...declared.map((one) => ({ ...one, name: `${one.owner ?? ""}.*` })),
    ...declared.map((one) => ({ ...one, name: "*" })),
  ];
  return firstMatch(candidates, ({ calls }) => calls);
}

/** The model of a method that is not called by name, such as the `write` of a stream that is piped into. */
export function memberModelOf(cx: Context, object: Node, key: string): Behaviour | undefined {
  return firstMatch(membersOf(typeNamesOf(cx, typeOf(cx, object)), key), ({ calls }) => calls)?.entry;
}

/** For how long a modelled function needs the bytes that it is given, if its model says. */
export function borrowingOf(cx: Context, callee: Node, target: ModelTarget): Borrowing | undefined {
  const declared = namesOf(cx, target.declaration ? [target.declaration] : []);
  const candidates = [...onReceiver(cx, callee), ...declared, target];
  return firstMatch(candidates, ({ borrows }) => borrows)?.entry;
}

const propertyAt = memoized((cx, reference: Node): Property | undefined => {
  const candidates = [...onReceiver(cx, reference), ...namesOf(cx, declarationsNamedBy(cx, reference))];
  return firstMatch(candidates, ({ properties }) => properties)?.entry;
});

/** The model of a property or a global. `node` is the access or the name, or the element of a pattern. */
export function propertyModelOf(cx: Context, key: string | undefined, node: Node): Property | undefined {
  if (!PROPERTY_KEYS.has(key)) return undefined;
  if (!is(node, cx.K.BindingElement)) return propertyAt(cx, node);
  const owners = typeNamesOf(cx, cx.compiler.typeAt(node.parent));
  return firstMatch(membersOf(owners, key ?? ""), ({ properties }) => properties)?.entry;
}
