// Turns a leak into a finding: where it stands, what it says, and the path that the value took.

import type { Node } from "../../compiler/compiler.js";
import { relatedAt, spanOf, type DiagnosticName, type Finding, type Related } from "../../findings/findings.js";
import { trustFix } from "../../fixes/trust.js";
import type { Context } from "../../program/context.js";
import { contains, is, isCall, isInlineFunction, quoted, statementOf, unwrap } from "../../syntax/syntax.js";
import { hopsOf } from "../heap/trails.js";
import type { Doubt, Source } from "../heap/values.js";
import { PROMPT } from "../interpreter/behaviours.js";
import type { Leak, Sink } from "../interpreter/effects.js";
import { placeCarrier, placeHolder, type Placement } from "./placement.js";
import { describe, describeDoubt, noteFor, trustNameOf } from "./wording.js";

const SINK_NAMES: Partial<Record<Sink["how"], DiagnosticName>> = {
  log: "secret-logged",
  send: "unsafe-channel",
  unknown: "untrusted-call",
  lost: "possible-leak",
};

/** In a scope, reading one of an object's properties by a key that is not known has always been an error. */
function doubtOf({ taint: { doubt, isHeld } }: Leak): Doubt | undefined {
  return doubt?.reason === "picked" && !isHeld ? undefined : doubt;
}

function describeLeak(cx: Context, leak: Leak): [what: string, remedy: string] {
  if (leak.sink !== PROMPT) return describe(cx, leak);
  return [
    "is sent to a language model, which may repeat it and whose provider may keep it",
    "Use it in your own code and send only the outcome, or mark it with `declassify`.",
  ];
}

function parameterOf({ K }: Context, fn: Node): Node {
  const inner = unwrap(K, fn);
  return (isInlineFunction(K, inner) ? inner.parameters[0] : undefined) ?? fn;
}

function pathOf(
  cx: Context,
  { taint, site }: Leak,
  source: Source,
  place: Placement,
  reported: Node,
  what: string,
): Related[] {
  const isAside = (node: Node): boolean => !contains(site.origin, node) && !contains(reported, node);
  const hops = hopsOf(taint.trail).flatMap((hop, index): Related[] => {
    if (index) return isAside(hop.node) ? [relatedAt(hop.node, noteFor(cx, hop))] : [];
    const start = relatedAt(!taint.isHeld && source.scope ? parameterOf(cx, source.scope) : hop.node, noteFor(cx, hop));
    return place.borrower
      ? [start, relatedAt(parameterOf(cx, place.borrower), "It is lent to this function.")]
      : [start];
  });
  return [...hops, relatedAt(site.origin, `It ${what.replace(/, wh(?:ich|ere).*/, "")} here.`)];
}

function sentenceFor(cx: Context, leak: Leak, source: Source, { link, borrower }: Placement): string {
  const { K } = cx;
  const { how } = leak.sink;
  const callee = link ? link.inner && isCall(K, link.node) && link.node.expression : (borrower ?? source.scope);
  const helper = callee ? quoted(K, callee, "") : "";
  const through = helper && ` through ${helper}`;
  const subject = `${leak.taint.isHeld ? "Something that holds the" : "The"} value of ${quoted(K, source.secret, "this secret")}`;
  const [what, remedy] = describeLeak(cx, leak);
  const doubt = doubtOf(leak);
  if (doubt && how !== "lost") {
    const event = what.replace(/^is /, "may be ");
    return `${subject} ${event}${through}. secretally cannot tell: ${describeDoubt(cx, doubt)}. If it is not there, mark this with \`declassify\`.`;
  }
  if (how === "log" || how === "lost") return `${subject} ${what}${how === "log" ? through : ""}. ${remedy}`;
  const event = SINK_NAMES[how]
    ? `${through ? `goes${through} and ` : ""}${what}`
    : `escapes its scope${through}: it ${what}`;
  return `${subject} ${event}. ${remedy}`;
}

export function explain(cx: Context, leak: Leak, source: Source): Finding {
  const { K } = cx;
  const { sink, site, taint } = leak;
  if (sink.isPastLimit && !taint.isHeld && isCall(K, source.call))
    return {
      ...spanOf(source.call.expression),
      name: "analysis-failed",
      message: `This scope is not checked. ${sink.detail ?? ""}`,
    };
  const name = doubtOf(leak) ? "possible-leak" : (SINK_NAMES[sink.how] ?? "secret-escapes");
  const place = taint.isHeld ? placeHolder(cx, site, name) : placeCarrier(site, source);
  const { link } = place;
  const isAtCall = !!SINK_NAMES[sink.how] || !!link?.inner;
  const node = link ? (isAtCall ? link.node : statementOf(K, link.node)) : place.call;
  // A loop or a branch would be underlined from end to end.
  const isCompound = node.kind >= K.FirstStatement && node.kind <= K.LastStatement && !is(node, K.ExpressionStatement);
  const trustName = trustNameOf(cx, sink.callee);
  return {
    ...spanOf(node, isCompound && link ? link.node : node),
    name,
    message: sentenceFor(cx, leak, source, place),
    related: pathOf(cx, leak, source, place, node, describeLeak(cx, leak)[0]),
    ...(trustName ? { fix: () => trustFix(cx, trustName) } : {}),
  };
}
