import type { Node, SourceFile } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { respell } from "../fixes/canonical-spelling.js";
import { libraryNameOf, referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { forms, spell, type Family } from "../evaluator/spelling.js";
import { ARITHMETIC, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { is, nameOf, walk } from "../syntax/syntax.js";
import { alternativesOf, numeralOf } from "../types/types.js";

/** Aliases may refer to each other in a circle. */
const MAX_ALIASES = 8;
const MAX_CASES = 64;

interface Misspelling {
  readonly fault: string;
  readonly value: bigint;
  readonly family: Family;
}

/** The values of an alias's type parameters. */
type Bindings = ReadonlyMap<string | undefined, bigint[]>;

function formOf(cx: Context, reference: Node): ReturnType<typeof forms.get> {
  const symbol = referencedSymbol(cx, reference);
  return symbol && forms.get(libraryNameOf(cx, symbol) ?? "");
}

function casesOf(cx: Context, reference: Node, bindings: Bindings): [bigint, bigint][] {
  const [firsts = [], seconds = [0n]] = typeArgumentNodesOf(reference).map((node) =>
    valuesOf(cx, node, bindings).slice(0, MAX_CASES),
  );
  return firsts.flatMap((a) => seconds.map((b): [bigint, bigint] => [a, b]));
}

/** The integers that a type node stands for; none where it is generic or no integer. */
function valuesOf(cx: Context, node: Node, bindings: Bindings): bigint[] {
  if (bindings.size && is(node, cx.K.TypeReference)) {
    const bound = is(node.typeName, cx.K.Identifier) && bindings.get(node.typeName.text);
    const form = formOf(cx, node);
    if (bound) return bound;
    if (form) return casesOf(cx, node, bindings).map(([a, b]) => form.value(a, b));
  }
  return alternativesOf(cx, cx.compiler.typeOfTypeNode(node)).flatMap((type) => {
    const value = numeralOf(cx, type);
    return value === undefined || (typeof value === "number" && !Number.isSafeInteger(value)) ? [] : BigInt(value);
  });
}

/** The references that a generic alias always evaluates: those outside conditional types. */
const referencesInAlias = memoized(({ K }, body: Node): Node[] => {
  const references: Node[] = [];
  walk(body, (node) => {
    if (typeArgumentNodesOf(node).length) references.push(node);
    return !is(node, K.ConditionalType);
  });
  return references;
});

function misspellingInAlias(cx: Context, reference: Node, bindings: Bindings, depth: number): Misspelling | undefined {
  const { compiler, K } = cx;
  const symbol = referencedSymbol(cx, reference);
  if (!symbol || !(symbol.flags & compiler.symbolFlags.TypeAlias) || libraryNameOf(cx, symbol) || depth > MAX_ALIASES)
    return undefined;
  const [alias] =
    topicsOf(cx, compiler.declaringFileOf(symbol) ?? "") & ARITHMETIC ? compiler.declarationsOf(symbol) : [];
  if (!is(alias, K.TypeAliasDeclaration)) return undefined;
  const given = typeArgumentNodesOf(reference).map((node) => valuesOf(cx, node, bindings));
  if (!given.some((values) => values.length)) return undefined;
  const inner: Bindings = new Map(
    Array.from(alias.typeParameters ?? [], (parameter, index) => [nameOf(K, parameter), given[index] ?? []]),
  );
  for (const candidate of referencesInAlias(cx, alias.type)) {
    const misspelling = misspellingOf(cx, candidate, inner, depth + 1);
    // One that is wrong whatever the arguments are is reported in the alias.
    if (misspelling && !misspellingOf(cx, candidate, new Map(), depth + 1)) return misspelling;
  }
  return undefined;
}

function misspellingOf(cx: Context, reference: Node, bindings: Bindings, depth: number): Misspelling | undefined {
  const form = formOf(cx, reference);
  if (!form) return misspellingInAlias(cx, reference, bindings, depth);
  for (const [a, b] of casesOf(cx, reference, bindings)) {
    const fault = form.fault(a, b);
    if (fault) return { fault, value: form.value(a, b), family: form.family };
  }
  return undefined;
}

export function* checkNonCanonicalNumeral(cx: Context, file: SourceFile): Iterable<Finding> {
  // References come outermost first, and one new spelling mends all that is inside it.
  let reportedEnd = 0;
  for (const reference of scanOf(cx, file).typeReferences) {
    if (reference.end <= reportedEnd || !typeArgumentNodesOf(reference).length) continue;
    const misspelling = misspellingOf(cx, reference, new Map(), 0);
    if (!misspelling) continue;
    reportedEnd = reference.end;
    const { fault, value, family } = misspelling;
    const isSpellable = value >= 0n && value <= Number.MAX_SAFE_INTEGER;
    const remedy = isSpellable ? `Write \`${spell(value, family)}\`` : "Write the literal";
    const message = `This is not the canonical spelling of ${value}: ${fault}. ${remedy}, or use \`Add\` and \`Mul\` for arithmetic.`;
    const isFixable = isSpellable && numeralOf(cx, cx.compiler.typeOfTypeNode(reference)) === Number(value);
    yield {
      ...spanOf(reference),
      name: "non-canonical-numeral",
      message,
      fix: () => (isFixable ? respell(cx, reference, value, family) : undefined),
    };
  }
}
