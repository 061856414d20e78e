// Carries out a model's `sends` and `pipes`.

import { isStandardStream } from "../../calls/logger-names.js";
import { memberModelOf } from "../../calls/model-lookup.js";
import { originsOf } from "../../calls/origins.js";
import type { Node } from "../../compiler/compiler.js";
import type { Sending } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { argumentsOf, dottedName, is, isAccess, isCall, nameOf } from "../../syntax/syntax.js";
import { serialised } from "../heap/copies.js";
import { CLEAN, siteAt, type Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";
import { copyResult } from "./results.js";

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

function hasPrivateMode(cx: Context, options: Node): boolean {
  const { K } = cx;
  return originsOf(cx, options).every((origin) => {
    const properties = is(origin, K.ObjectLiteralExpression) ? Array.from(origin.properties) : [];
    // A later spread may replace it.
    const last = properties.findLast((property) => ["mode", undefined].includes(nameOf(K, property)));
    return !!last && (is(last, K.SpreadAssignment) ? hasPrivateMode(cx, last.expression) : isPrivateMode(cx, last));
  });
}

/** For a descriptor, a handle or a stream: `open(path, flags, mode)` or `createWriteStream(path, { mode })`. */
function wasOpenedPrivately(cx: Context, file: Node): boolean {
  return originsOf(cx, file).every((origin) => {
    const [, options, mode] = isCall(cx.K, origin) ? argumentsOf(origin) : [];
    return mode ? isPrivateMode(cx, mode) : !!options && hasPrivateMode(cx, options);
  });
}

function isStandardOutput({ K }: Context, file: Node): boolean {
  if (is(file, K.NumericLiteral)) return file.text === "1" || file.text === "2";
  const name = is(file, K.StringLiteral) ? file.text : (dottedName(K, file) ?? "");
  return /(?:^|\.)std(?:out|err)\.fd$|^\/dev\/std(?:out|err)$/.test(name);
}

export function send(frame: Frame, { channel, values, unlessPrivate }: Sending, call: Invocation, value: Value): void {
  const { cx, heap } = frame;
  if (!heap.matters(value)) return;
  const { name, written = [], node } = call;
  const receiver = name && isAccess(cx.K, name) ? name.expression : undefined;
  const file = !unlessPrivate ? undefined : values.includes("0") ? receiver : written[0];
  if (file && isStandardOutput(cx, file)) frame.sink({ kind: "log", site: siteAt(node) }, value);
  else if (!file || !(wasOpenedPrivately(cx, file) || (written[2] && hasPrivateMode(cx, written[2]))))
    frame.sink({ kind: "send", site: siteAt(node), channel }, value);
}

/** Gives the last stream, which has the data too unless it is where the data ends. */
export function pipe(frame: Frame, call: Invocation, source: Value): Value {
  const { cx, heap } = frame;
  const data = serialised(heap, source);
  const site = siteAt(call.node);
  for (const stream of data === CLEAN ? [] : (call.written ?? [])) {
    const { sends, uses } = memberModelOf(cx, stream, "write") ?? {};
    if (isStandardStream(cx, stream)) frame.sink({ kind: "log", site }, data);
    else if (sends && !(sends.unlessPrivate && wasOpenedPrivately(cx, stream)))
      frame.sink({ kind: "send", site, channel: sends.channel }, data);
    else if (!sends && !uses) continue;
    return CLEAN;
  }
  return copyResult(frame, call, data);
}
