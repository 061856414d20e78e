// The calls from which the analysis starts.

import { mentionsOf, referenceAt } from "../../calls/mentions.js";
import type { Node, SourceFile } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { libraryModuleNamed } from "../../program/library.js";
import { topicsOf } from "../../reach/reach.js";
import { scanOf } from "../../reach/scan.js";
import {
  argumentsOf,
  choicesOf,
  dottedName,
  is,
  isAccess,
  isName,
  methodOf,
  unwrap,
  type Call,
} from "../../syntax/syntax.js";
import { libraryCallAt, openingOf } from "./callees.js";
import { callOf } from "./uses.js";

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

const OPENERS = ["exposeSecret", "tryExposeSecret", "derive", "handOver"];
const NAMES_START = new RegExp(`${OPENERS.join("|")}|[."'\`]\\s*new\\b|\\\\u`);
const NAMES_OPENER_TYPE = new RegExp(`[."'](?:${OPENERS.join("|")})\\b`);

/** Whether a call may open a secret under another name, as after `const open = key.exposeSecret.bind(key)`. */
const detachesOpener = memoized<undefined, boolean>((cx) => {
  const { compiler, K } = cx;
  const isDetached = (mention: Node): boolean => {
    const reference = referenceAt(cx, mention);
    if (isAccess(K, reference)) return !callOf(cx, reference);
    return !is(mention, K.Identifier) || is(mention.parent, K.BindingElement) || is(mention.parent, K.QualifiedName);
  };
  const isDeclared = (fileName: string): boolean =>
    !compiler.isSource(fileName) &&
    !!topicsOf(cx, fileName) &&
    NAMES_OPENER_TYPE.test(compiler.textOf(fileName).replace(/\/\*[^]*?\*\//g, "")) &&
    !libraryModuleNamed(cx, fileName);
  return OPENERS.some((name) => mentionsOf(cx, name).some(isDetached)) || compiler.fileNames().some(isDeclared);
});

/** For a file that can see the library's types. In a service that is most files, so only likely calls are asked about. */
export const startsIn = memoized((cx, file: SourceFile): readonly Call[] => {
  const asksAll = !!cx.unfiltered || detachesOpener(cx, undefined);
  const isLikely = ({ pos, end }: Node): boolean => asksAll || NAMES_START.test(file.text.slice(pos, end));
  return (isLikely(file) ? scanOf(cx, file).calls : []).filter(
    (call) => isLikely(call.expression) && isStart(cx, call),
  );
});
