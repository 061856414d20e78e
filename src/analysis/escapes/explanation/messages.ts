// Turns a leak into a finding: where it stands, what it says, and the path that the value took.

import { borrowersOf, type Loan } from "../../calls/loans.js";
import { openingAt } from "../../calls/openings.js";
import type { Node } from "../../compiler/compiler.js";
import { relatedAt, spanOf, type DiagnosticName, type Finding, type Related } from "../../findings/findings.js";
import { trustFix } from "../../fixes/trust.js";
import type { Context } from "../../program/context.js";
import { contains, is, isCall, isInlineFunction, quoted, statementOf, unwrap, type Call } from "../../syntax/syntax.js";
import type { Site } from "../heap/values.js";
import type { Leak } from "../summaries/scopes.js";
import { describe, trustNameOf } from "./wording.js";

const SINK_NAMES: Partial<Record<Leak["how"], DiagnosticName>> = {
  log: "secret-logged",
  send: "unsafe-channel",
  unknown: "untrusted-call",
};

/** The innermost link of the chain that is written in the scope, short of the insides of a named helper. */
function reportedLink(site: Site, scopes: readonly Node[]): Site | undefined {
  let found: Site | undefined;
  for (let link: Site | undefined = site; link; link = link.inner) {
    const { node } = link;
    if (!scopes.some((scope) => contains(scope, node))) continue;
    found = link;
    if (link.isHandOver) break;
  }
  return found;
}

function pathOf({ trail, site }: Leak, reported: Node, what: string): Related[] {
  const hops = trail.filter(({ node, opens }) => opens ?? !(contains(site.origin, node) || contains(reported, node)));
  return [
    ...hops.map(({ node, note }) => relatedAt(node, note)),
    relatedAt(site.origin, `It ${what.replace(/, wh(?:ich|ere).*/, "")} here.`),
  ];
}

interface Scene {
  /** The functions in which the mistake is written, and where it stands if it is in none. */
  readonly scopes: readonly Node[];
  readonly fallback: Node;
  readonly secret: Node | undefined;
  readonly start: readonly Related[];
}

function findingFor(cx: Context, leak: Leak, { scopes, fallback, secret, start }: Scene): Finding {
  const { K } = cx;
  const link = reportedLink(leak.site, scopes);
  const sinkName = SINK_NAMES[leak.how];
  const isAtCall = !!sinkName || !!link?.inner;
  const node = !link || scopes.includes(link.node) ? fallback : isAtCall ? link.node : statementOf(K, link.node);
  const callee = link ? link.inner && isCall(K, link.node) && link.node.expression : scopes[0];
  const helper = callee ? quoted(K, callee, "") : "";
  const through = helper && ` through ${helper}`;
  const subject = `${leak.isHeld ? "Something that holds the" : "The"} value of ${quoted(K, secret, "this secret")}`;
  const [what, remedy] = describe(cx, leak);
  const event = sinkName ? `${through ? `goes${through} and ` : ""}${what}` : `escapes its scope${through}: it ${what}`;
  // A loop or a branch would be underlined from end to end.
  const isCompound = node.kind >= K.FirstStatement && node.kind <= K.LastStatement && !is(node, K.ExpressionStatement);
  const trustName = trustNameOf(cx, leak);
  return {
    ...spanOf(node, isCompound && link ? link.node : node),
    name: sinkName ?? "secret-escapes",
    message: `${subject} ${leak.how === "log" ? what + through : event}. ${remedy}`,
    related: [...start, ...pathOf(leak, link ? node : fallback, what)],
    ...(trustName ? { fix: () => trustFix(cx, trustName) } : {}),
  };
}

export function explain(cx: Context, call: Call, loan: Loan, leak: Leak): Finding {
  const scopes = borrowersOf(loan);
  const { scope, opening, bindings } = loan;
  const valueIn = (fn: Node): Node => {
    const inner = unwrap(cx.K, fn);
    return (isInlineFunction(cx.K, inner) ? inner.parameters[0] : undefined) ?? fn;
  };
  const lent = bindings.length && scopes[0] ? [relatedAt(valueIn(scopes[0]), "It is lent to this function.")] : [];
  return findingFor(cx, leak, {
    scopes,
    fallback: call,
    secret: opening.secret,
    start: [relatedAt(valueIn(scope), "The secret is exposed here."), ...lent],
  });
}

/** For a holder outside the scope that made it. */
export function explainHolder(cx: Context, fn: Node, leak: Leak): Finding {
  const [first] = leak.trail;
  return findingFor(cx, leak, {
    scopes: [fn],
    fallback: leak.site.node,
    secret: first && openingAt(cx, first.node)?.secret,
    start: [],
  });
}
