// Carries out a model's `sends` and `pipes`.

import { isStandardStream } from "../../calls/logger-names.js";
import { memberModelOf } from "../../calls/model-lookup.js";
import type { Node } from "../../compiler/compiler.js";
import type { Sending } from "../../models/model.js";
import { memoized } from "../../program/context.js";
import { isAccess } from "../../syntax/syntax.js";
import { join, NOTHING, taintValue, type Value } from "../heap/values.js";
import { hasPrivateMode, isStandardOutput, wasOpenedPrivately } from "../questions/files.js";
import type { Sink } from "./effects.js";
import type { Frame, Invocation } from "./frame.js";
import { runAgainLater } from "./promises.js";
import { cleanResult, type BodilessCall } from "./results.js";
import { show } from "./showing.js";
import { chunksOf, writeChunks } from "./streams.js";

export function send(frame: Frame, { channel, values, unlessPrivate }: Sending, call: Invocation, value: Value): void {
  const { cx } = frame;
  const taints = show(frame, value, "print", call.site);
  if (!taints.length) return;
  const { name, written = [], site } = call;
  const receiver = name && isAccess(cx.K, name) ? name.expression : undefined;
  const file = unlessPrivate && (values.includes("0") ? receiver : written[0]);
  if (file && isStandardOutput(cx, file)) frame.sink({ how: "log" }, site, taints);
  else if (!file || !(wasOpenedPrivately(cx, file) || (written[2] && hasPrivateMode(cx, written[2]))))
    frame.sink({ how: "send", channel }, site, taints);
}

/** What becomes of the data that is piped into a stream, where it goes no further. */
const endOf = memoized((cx, stream: Node): Sink | "used" | undefined => {
  if (isStandardStream(cx, stream)) return { how: "log" };
  const { sends, uses } = memberModelOf(cx, stream, "write") ?? {};
  if (sends && !(sends.unlessPrivate && wasOpenedPrivately(cx, stream))) return { how: "send", channel: sends.channel };
  return (sends ?? uses) ? "used" : undefined;
});

/** Writes a stream into each of the call's arguments from `first` on, in turn. */
function flow(frame: Frame, call: BodilessCall, source: Value, first: number): Value {
  let data = chunksOf(frame, source, call.site);
  for (const [index, stream] of [...call.args.entries()].slice(first)) {
    const written = call.written?.[index];
    const end = written && frame.heap.matters(data) ? endOf(frame.cx, written) : undefined;
    if (end && end !== "used") frame.sink(end, call.site, show(frame, data, "print", call.site));
    if (end) return NOTHING;
    data = writeChunks(frame, call, stream, data, true);
  }
  return data;
}

/** Gives the last stream, which has the data too unless it is where the data ends. */
export function pipe(frame: Frame, call: BodilessCall, source: Value, first: number): Value {
  const data = flow(frame, call, source, first);
  runAgainLater(frame, call.site, source, () => void flow(frame, call, source, first));
  const last = call.args.at(-1) ?? NOTHING;
  if (call.result.isScalar) return NOTHING;
  return join(last.objects.length ? last : cleanResult(frame, call), taintValue(data.taints));
}
