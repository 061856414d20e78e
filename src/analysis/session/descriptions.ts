// What an editor shows beside the code.

import type { Node, SourceFile, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { plural, type Range } from "../findings/findings.js";
import { referencedSymbol } from "../program/library.js";
import { spell } from "../evaluator/spelling.js";
import { nodeAt } from "../syntax/positions.js";
import { ARITHMETIC, SECRETS, topicsOf } from "../reach/reach.js";
import { is, nameNodeOf, walk } from "../syntax/syntax.js";
import { budgetOf } from "../types/budgets.js";
import { brandOf, numeralOf, wrappersOf } from "../types/types.js";

function describeSecret(cx: Context, type: Type): string | undefined {
  const [wrapper, ...others] = wrappersOf(cx, type);
  if (!wrapper || others.length) return undefined;
  const budget = budgetOf(cx, wrapper);
  if (wrapper.name === "Secret")
    return budget && `${budget.isExact ? "" : "Up to "}${budget.used} of ${plural(budget.limit, "exposure")} used.`;
  if (brandOf(cx, wrapper.limit, "NoLimit")) return "Unlimited exposures, counted at run time.";
  return budget?.isExact
    ? `${plural(budget.limit, "exposure")}, counted at run time.`
    : "Exposures are counted at run time.";
}

function describeNumeral(cx: Context, name: Node): string | undefined {
  const { K, compiler } = cx;
  const holder = is(name.parent, K.QualifiedName) ? name.parent.parent : name.parent;
  const written = is(holder, K.TypeAliasDeclaration) ? holder.type : referencedSymbol(cx, holder) && holder;
  const value = written && numeralOf(cx, compiler.typeOfTypeNode(written));
  if (value === undefined) return undefined;
  if (typeof value === "bigint") return `Value: ${value}n.`;
  return Number.isSafeInteger(value) && value >= 0
    ? `Value: ${value}. Canonical spelling: \`${spell(BigInt(value), "sum")}\`.`
    : `Value: ${value}.`;
}

/** A line for the hover at a position, if it is on a secret or a numeral. */
export function hoverText(cx: Context, file: SourceFile, position: number): string | undefined {
  const topics = topicsOf(cx, file.fileName);
  const name = topics ? nodeAt(file, position) : undefined;
  if (!is(name, cx.K.Identifier) && !is(name, cx.K.PrivateIdentifier)) return undefined;
  return (
    (topics & SECRETS ? describeSecret(cx, cx.compiler.typeAt(name)) : undefined) ??
    (topics & (ARITHMETIC | SECRETS) ? describeNumeral(cx, name) : undefined)
  );
}

export interface Hint {
  readonly position: number;
  readonly text: string;
}

/** After each name that is declared for a `Secret`, how many exposures it has left. */
export function hintsIn(cx: Context, file: SourceFile, range: Range): Hint[] {
  const { K } = cx;
  const hints: Hint[] = [];
  if (!(topicsOf(cx, file.fileName) & SECRETS)) return hints;
  walk(file, (node) => {
    if (node.end < range.start || node.pos > range.end) return false;
    const name =
      is(node, K.VariableDeclaration) || is(node, K.BindingElement) || is(node, K.Parameter)
        ? nameNodeOf(node)
        : undefined;
    if (name) cx.cancellation?.check();
    const [wrapper, ...others] = is(name, K.Identifier) ? wrappersOf(cx, cx.compiler.typeAt(name)) : [];
    const budget = wrapper?.name === "Secret" && !others.length ? budgetOf(cx, wrapper) : undefined;
    if (name && budget)
      hints.push({ position: name.end, text: `${plural(Math.max(0, budget.limit - budget.used), "exposure")} left` });
    return true;
  });
  return hints;
}
