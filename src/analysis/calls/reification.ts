import type ts from "typescript";
import type { Numeral } from "../../numerals/numeral.js";
import type { Node, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { referencedLibraryName, referencedSymbol } from "../program/library.js";
import { REIFIED, topicsOf } from "../reach/reach.js";
import { argumentsOf, is, nameOf, type Call } from "../syntax/syntax.js";
import { brandOf, numeralOf, presentAlternativesOf } from "../types/types.js";
import { calledDeclarationOf } from "./library-calls.js";

/** A `Reified` parameter for which a call gives no argument. */
export interface Omission {
  readonly index: number;
  readonly name: string;
  /** The parameter's type in this call, without `undefined`. */
  readonly types: readonly Type[];
  /** The literal to pass, where there is exactly one. */
  readonly value: Numeral | undefined;
  /** Whether a spread argument hides which parameters the call fills. */
  readonly isBehindSpread: boolean;
}

function isReifiedType(cx: Context, node: Node | undefined, aliases: Node[] = []): boolean {
  const { K } = cx;
  if (!node || aliases.includes(node)) return false;
  if (is(node, K.ParenthesizedType)) return isReifiedType(cx, node.type, aliases);
  if (is(node, K.UnionType)) return node.types.some((member) => isReifiedType(cx, member, aliases));
  if (referencedLibraryName(cx, node) === "Reified") return true;
  const symbol = referencedSymbol(cx, node);
  const [alias] = symbol && symbol.flags & cx.compiler.symbolFlags.TypeAlias ? cx.compiler.declarationsOf(symbol) : [];
  return is(alias, K.TypeAliasDeclaration) && isReifiedType(cx, alias.type, [...aliases, node]);
}

export const reifiedParametersOf = memoized(
  (cx, declaration: Node): { index: number; name: string; hasDefault: boolean }[] => {
    const { parameters } = declaration as Partial<ts.SignatureDeclaration>;
    if (!parameters || !(topicsOf(cx, declaration.getSourceFile().fileName) & REIFIED)) return [];
    return Array.from(parameters)
      .filter((parameter) => nameOf(cx.K, parameter) !== "this")
      .flatMap((parameter, index) =>
        (parameter.questionToken ?? parameter.initializer) && isReifiedType(cx, parameter.type)
          ? [{ index, name: nameOf(cx.K, parameter) ?? "parameter", hasDefault: !!parameter.initializer }]
          : [],
      );
  },
);

function valueOf(cx: Context, [type, ...others]: readonly Type[]): Numeral | undefined {
  if (!type || others.length) return undefined;
  return brandOf(cx, type, "NoLimit") ? Infinity : numeralOf(cx, type);
}

/** How many arguments a call has for certain, and whether that is all of them. */
function countArguments(cx: Context, call: Call): { count: number; isExact: boolean; hasSpread: boolean } {
  const tally = { count: 0, isExact: true, hasSpread: false };
  for (const argument of argumentsOf(call)) {
    if (!is(argument, cx.K.SpreadElement)) {
      tally.count++;
      continue;
    }
    const [length] = [cx.compiler.propertyOf(cx.compiler.typeAt(argument.expression), "length")];
    const size = length && numeralOf(cx, cx.compiler.typeOfSymbol(length));
    tally.count += Number(size ?? 0);
    tally.isExact &&= size !== undefined;
    tally.hasSpread = true;
  }
  return tally;
}

export const omissionsOf = memoized((cx, call: Call): Omission[] => {
  const declaration = calledDeclarationOf(cx, call);
  const parameters = declaration ? reifiedParametersOf(cx, declaration) : [];
  const signature = parameters.length ? cx.compiler.signatureOf(call) : undefined;
  if (!signature) return [];

  const { count, isExact, hasSpread } = countArguments(cx, call);
  const isSkipped = (argument: Node | undefined): boolean =>
    !hasSpread && is(argument, cx.K.Identifier) && argument.text === "undefined";
  return parameters
    .filter(({ index }) => index >= count || isSkipped(argumentsOf(call)[index]))
    .map(({ index, name }) => {
      const types = presentAlternativesOf(cx, cx.compiler.parameterTypeOf(signature, index));
      const position = index - count + argumentsOf(call).length;
      return {
        index: position,
        name,
        types,
        value: isExact ? valueOf(cx, types) : undefined,
        isBehindSpread: !isExact,
      };
    });
});
