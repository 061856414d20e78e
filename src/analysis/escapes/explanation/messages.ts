import type { Node } from "../../compiler/compiler.js";
import type { Context } from "../../program/context.js";
import { relatedAt, spanOf, type Finding, type Related } from "../../findings/findings.js";
import {
  contains,
  is,
  isCall,
  isInlineFunction,
  methodOf,
  quoted,
  statementOf,
  unwrap,
  type Call,
} from "../../syntax/syntax.js";
import { borrowerOf, type Loan } from "../../calls/loans.js";
import type { Leak } from "../summaries/scopes.js";
import type { Site } from "../heap/values.js";

const RETURN_REMEDY = "Return only what you compute from it, wrap it in a new Secret, or mark it with `declassify`.";
const KEEP_REMEDY = "Keep a new Secret or RTSecret instead, or mark it with `declassify`.";

/** The innermost link of the chain that is written in the scope, short of the insides of a named helper. */
function reportedLink(site: Site, scope: Node): Site | undefined {
  let found: Site | undefined;
  for (let link: Site | undefined = site; link; link = link.inner) {
    if (!contains(scope, link.node)) continue;
    found = link;
    if (link.isHandOver) break;
  }
  return found;
}

function describe({ K }: Context, { how, effect: { target }, site }: Leak): [what: string, remedy: string] {
  switch (how) {
    case "return":
      return ["is returned", RETURN_REMEDY];
    case "yield":
      return ["is yielded", RETURN_REMEDY];
    case "throw":
      return ["is thrown", "Leave it out of the error."];
    case "reject":
      return ["is in the error that a promise rejects with", "Leave it out of the error."];
    case "store":
      return [
        `is stored in ${typeof target?.root === "object" ? `\`${target.root.name}\`` : target?.root === "this" ? "`this`" : "an object"}, which outlives the scope`,
        KEEP_REMEDY,
      ];
    case "defer":
      return [
        "is held by a callback that runs after the scope has ended",
        "Expose an RTSecret inside the callback instead.",
      ];
    case "floating":
      return ["is held by a promise that is neither awaited nor returned", "Await that promise, or return it."];
    case "unmodelled":
      return ["is used in syntax that secretally cannot follow", "Rewrite it without that syntax."];
    case "log": {
      const logger = isCall(K, site.origin) ? quoted(K, site.origin.expression, "a logger") : "a logger";
      return [
        `is written to ${logger}`,
        "Log the wrapper, which prints a mask, or mark a safe part with `declassify`.",
      ];
    }
  }
}

function relatedTo(cx: Context, { trail, site }: Leak, scope: Node, reported: Node, what: string): Related[] {
  const fn = unwrap(cx.K, scope);
  const parameter = isInlineFunction(cx.K, fn) ? fn.parameters[0] : undefined;
  const steps = trail.filter(({ node }) => !contains(reported, node) || node.getSourceFile() !== scope.getSourceFile());
  return [
    relatedAt(parameter ?? scope, "The secret is exposed here."),
    ...steps.filter(({ node }) => !contains(site.origin, node)).map(({ node, note }) => relatedAt(node, note)),
    ...(contains(reported, site.origin) ? [] : [relatedAt(site.origin, `It ${what.replace(/, which.*/, "")} here.`)]),
  ];
}

export function explain(cx: Context, call: Call, loan: Loan, leak: Leak): Finding {
  const { K } = cx;
  const scope = borrowerOf(loan);
  const link = reportedLink(leak.site, scope);
  const isAtCall = leak.how === "log" || !!link?.inner;
  const node = !link || link.node === scope ? call : isAtCall ? link.node : statementOf(K, link.node);
  const callee = link ? link.inner && isCall(K, link.node) && link.node.expression : scope;
  const helper = callee ? quoted(K, callee, "") : "";
  const through = helper && ` through ${helper}`;
  const secret = quoted(K, methodOf(K, loan.exposure)?.receiver, "this secret");
  const [what, remedy] = describe(cx, leak);
  const event = leak.how === "log" ? what + through : `escapes its scope${through}: it ${what}`;
  // A loop or a branch would be underlined from end to end.
  const isCompound = node.kind >= K.FirstStatement && node.kind <= K.LastStatement && !is(node, K.ExpressionStatement);
  const end = isCompound && link ? link.node : node;
  return {
    ...spanOf(node, end),
    name: leak.how === "log" ? "secret-logged" : "secret-escapes",
    message: `The value of ${secret} ${event}. ${remedy}`,
    related: relatedTo(cx, leak, scope, link ? node : call, what),
  };
}
