// Whether a file is one that others cannot read, or is standard output.

import { originsOf } from "../../calls/origins.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { argumentsOf, dottedName, is, isCall, nameOf } from "../../syntax/syntax.js";

const GROUP_AND_OTHERS = 0o077;

function isPrivateMode(cx: Context, mode: Node): boolean {
  return originsOf(cx, mode).every((origin) => {
    const bits = is(origin, cx.K.NumericLiteral)
      ? Number(origin.text)
      : is(origin, cx.K.StringLiteral)
        ? parseInt(origin.text, 8)
        : NaN;
    return Number.isInteger(bits) && !(bits & GROUP_AND_OTHERS);
  });
}

export const hasPrivateMode: (cx: Context, options: Node) => boolean = memoized((cx, options) => {
  const { K } = cx;
  return originsOf(cx, options).every((origin) => {
    const properties = is(origin, K.ObjectLiteralExpression) ? Array.from(origin.properties) : [];
    // A later spread may replace it.
    const last = properties.findLast((property) => ["mode", undefined].includes(nameOf(K, property)));
    return !!last && (is(last, K.SpreadAssignment) ? hasPrivateMode(cx, last.expression) : isPrivateMode(cx, last));
  });
});

/** For a descriptor, a handle or a stream: `open(path, flags, mode)` or `createWriteStream(path, { mode })`. */
export const wasOpenedPrivately = memoized((cx, file: Node): boolean => {
  return originsOf(cx, file).every((origin) => {
    const [, options, mode] = isCall(cx.K, origin) ? argumentsOf(origin) : [];
    return mode ? isPrivateMode(cx, mode) : !!options && hasPrivateMode(cx, options);
  });
});

export function isStandardOutput({ K }: Context, file: Node): boolean {
  if (is(file, K.NumericLiteral)) return file.text === "1" || file.text === "2";
  const name = is(file, K.StringLiteral) ? file.text : (dottedName(K, file) ?? "");
  return /(?:^|\.)std(?:out|err)\.fd$|^\/dev\/std(?:out|err)$/.test(name);
}
