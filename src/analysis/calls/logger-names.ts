// Loggers that no model lists: the project's own, and those that only a name gives away.

import type { Node, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { accessedKey, is, isAccess, isCall, nameOf, unwrap } from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { facetsOf } from "../types/types.js";
import { declaredPathOf, isListed } from "./declared-names.js";

const LEVELS = new Set(["trace", "debug", "info", "warn", "error", "fatal", "log"]);
const STREAM_WRITES = new Set(["write", "end"]);

/** By whole words, so that `auditLog` and `LoggerService` count and `catalog` and `login` do not. */
function soundsLikeLogger(name: string | undefined): boolean {
  const words = (name ?? "").split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/);
  return words.some((word) => /^(?:log|\w*logger|logging)$/i.test(word));
}

function lastNameOf(cx: Context, expression: Node): string | undefined {
  const node = unwrap(cx.K, expression);
  if (isCall(cx.K, node)) return lastNameOf(cx, node.expression);
  if (isAccess(cx.K, node)) return accessedKey(cx.K, node);
  return is(node, cx.K.Identifier) ? node.text : undefined;
}

function isLoggerType(cx: Context, type: Type): boolean {
  const { compiler } = cx;
  return [type, ...facetsOf(cx, type)].some(
    (facet) => soundsLikeLogger(compiler.aliasNameOf(facet)) || soundsLikeLogger(compiler.symbolOfType(facet)?.name),
  );
}

/** Node's types tell standard output and standard error from other streams by their `fd`. */
export function isStandardStream(cx: Context, stream: Node): boolean {
  if (/^std(?:out|err)$/.test(lastNameOf(cx, stream) ?? "")) return true;
  return propertiesNamed(cx, typeOf(cx, stream), "fd").some((fd) =>
    facetsOf(cx, cx.compiler.typeOfSymbol(fd)).some((facet) => [1, 2].includes(Number(cx.compiler.literalOf(facet)))),
  );
}

/** Whether the function that `expression` names is a log's, going by its name and its receiver's. */
export function isNamedAsLogger(cx: Context, expression: Node, declaration: Node | undefined): boolean {
  const { K } = cx;
  const callee = unwrap(K, expression);
  if (isListed(cx, cx.options.loggers, callee, declaration)) return true;
  if (!isAccess(K, callee)) {
    const [owner, level] = (declaration && declaredPathOf(cx, declaration))?.split(".") ?? [];
    return LEVELS.has(level ?? "") && soundsLikeLogger(owner);
  }

  const method = accessedKey(K, callee);
  const receiver = callee.expression;
  if (lastNameOf(cx, receiver) === "console") return true;
  if (STREAM_WRITES.has(method ?? "")) return isStandardStream(cx, receiver);
  if (method !== undefined && !LEVELS.has(method)) return false;
  if (soundsLikeLogger(lastNameOf(cx, receiver)) || isLoggerType(cx, typeOf(cx, receiver))) return true;
  // A type that only inherits from a logger shows it in where the method is declared.
  return propertiesNamed(cx, typeOf(cx, receiver), method ?? "")
    .flatMap((property) => cx.compiler.declarationsOf(property))
    .some((member) => soundsLikeLogger(nameOf(K, member.parent)));
}
