import type { Numeral } from "../../numerals/numeral.js";
import { isCreation } from "../calls/library-calls.js";
import { omissionsOf, type Omission } from "../calls/reification.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { insertAt, replaceNode, type Edit, type Fix } from "../findings/findings.js";
import { nodeAt } from "../syntax/positions.js";
import { REIFIED, topicsOf } from "../reach/reach.js";
import { argumentsOf, findAncestor, is, isCall, isFunction, type Call } from "../syntax/syntax.js";
import { presentAlternativesOf } from "../types/types.js";

export function printNumeral(value: Numeral): string {
  if (value === Infinity) return "unlimited";
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** A parameter in scope that has the wanted type. */
function parameterFor(cx: Context, call: Call, { types: [wanted] }: Omission): string | undefined {
  for (let node: Node = call; !is(node, cx.K.SourceFile); node = node.parent) {
    for (const { name } of isFunction(cx.K, node) ? node.parameters : []) {
      const [type, ...others] = presentAlternativesOf(cx, cx.compiler.typeAt(name));
      if (is(name, cx.K.Identifier) && type === wanted && !others.length) return name.text;
    }
  }
  return undefined;
}

function textFor(cx: Context, call: Call, omission: Omission): string | undefined {
  const { value, types, isBehindSpread } = omission;
  if (isBehindSpread || value === Infinity || types.length !== 1) return undefined;
  if (value !== undefined) return printNumeral(value);
  const isPlainNumber = !!types[0] && !!(types[0].flags & cx.compiler.typeFlags.Number);
  if (!isPlainNumber) return parameterFor(cx, call, omission);
  // A secret without any limit starts with the tightest that is of use.
  return isCreation(cx, call) && !call.typeArguments ? "1" : undefined;
}

/** Writes out the `Reified` arguments that a call leaves to the transformer. */
export function passMissingValues(cx: Context, call: Call): Fix | undefined {
  const given = argumentsOf(call);
  const edits: Edit[] = [];
  const added: string[] = [];
  const texts: string[] = [];
  for (const omission of omissionsOf(cx, call)) {
    const text = textFor(cx, call, omission);
    if (text === undefined) return undefined;
    texts.push(text);
    const skipped = given[omission.index];
    while (!skipped && given.length + added.length < omission.index) added.push("undefined");
    if (skipped) edits.push(replaceNode(skipped, text));
    else added.push(text);
  }
  if (!texts.length) return undefined;
  const last = given.at(-1);
  const list = added.join(", ");
  if (list && !call.arguments) edits.push(insertAt(call.end, `(${list})`));
  else if (list) edits.push(last ? insertAt(last.end, `, ${list}`) : insertAt(call.end - 1, list));
  return { kind: "limit-as-value", title: `Pass ${texts.join(", ")} as a value`, edits };
}

export function passMissingValuesAt(cx: Context, file: SourceFile, position: number): Fix | undefined {
  const call =
    topicsOf(cx, file.fileName) & REIFIED
      ? findAncestor(nodeAt(file, position), (node) => isCall(cx.K, node))
      : undefined;
  return call && isCall(cx.K, call) ? passMissingValues(cx, call) : undefined;
}
