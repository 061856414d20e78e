// The calls from which the analysis starts.

import type { Node, SourceFile } from "../../compiler/compiler.js";
import { remembered } from "../../program/answers.js";
import type { Context } from "../../program/context.js";
import { scanOf } from "../../reach/scan.js";
import { argumentsOf, choicesOf, dottedName, isName, methodOf, unwrap, type Call } from "../../syntax/syntax.js";
import { libraryCallAt, openingOf } from "./callees.js";

/**
 * Whether an argument of `Secret.new` names a place that still has the value. The environment is left out, as nearly
 * every program wraps a variable of it and passes the rest on; `secretsFromEnv` can unset what it loads.
 */
export function isWrappedPlace(cx: Context, argument: Node): boolean {
  const node = unwrap(cx.K, argument);
  if (choicesOf(cx.K, node).some((choice) => isWrappedPlace(cx, choice))) return true;
  return (
    isName(cx.K, node) && !/^(?:undefined$|process\.(?:env|argv)\b)/.test(dottedName(cx.K, node) ?? node.getText())
  );
}

export function isWrapping(cx: Context, call: Node): boolean {
  const name = libraryCallAt(cx, call);
  return name === "Secret.new" || name === "RTSecret.new";
}

function isStart(cx: Context, call: Call): boolean {
  const [first] = argumentsOf(call);
  if (methodOf(cx.K, call)?.name === "new") return !!first && isWrappedPlace(cx, first) && isWrapping(cx, call);
  return !!openingOf(cx, call);
}

/** For a file that can see the library's types. */
export const startsIn = remembered((cx, file: SourceFile): readonly Call[] =>
  scanOf(cx, file).calls.filter((call) => isStart(cx, call)),
);
