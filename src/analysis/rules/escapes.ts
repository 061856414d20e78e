// `secret-escapes`, `secret-logged`, `unsafe-channel` and `untrusted-call`.

import { isListed } from "../calls/declared-names.js";
import { loansAt, type Loan } from "../calls/loans.js";
import { holderSpread, lenderSpread } from "../calls/openings.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import { explain, explainHolder } from "../escapes/explanation/messages.js";
import { calleeNameOf } from "../escapes/explanation/wording.js";
import { findHolderLeaks, findLeaks, type Leak } from "../escapes/summaries/scopes.js";
import { spanOf, type Finding, type Span } from "../findings/findings.js";
import { isTrustedName, severityOf } from "../findings/options.js";
import { LimitError, type Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { is, isCall, type Call } from "../syntax/syntax.js";

function isTrusted(cx: Context, { effect: { callee } }: Leak): boolean {
  if (!callee) return false;
  const { packages, declaration } = callee.target;
  return (
    packages.some((name) => isTrustedName(cx.options, name)) || isListed(cx, cx.options.trust, callee.name, declaration)
  );
}

/** The calls that may run a scope, inner ones first. */
function scopeCallsIn(cx: Context, file: SourceFile): Call[] {
  const scanned = topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
  const lending =
    lenderSpread(cx)
      .byFile.get(file)
      ?.filter((node) => isCall(cx.K, node)) ?? [];
  return [...new Set([...scanned, ...lending])].sort((a, b) => b.pos - a.pos || a.end - b.end);
}

function checkCall(cx: Context, call: Call): Finding[] {
  const isWanted = (leak: Leak): boolean =>
    leak.how !== "unknown" || (severityOf(cx.options, "untrusted-call") !== "off" && !isTrusted(cx, leak));
  const check = (loan: Loan): Finding[] =>
    findLeaks(cx, loan)
      .filter(isWanted)
      .map((leak) => explain(cx, call, loan, leak));
  try {
    return loansAt(cx, call).flatMap(check);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return [
      { ...spanOf(call.expression), name: "analysis-failed", message: `This scope is not checked. ${error.message}` },
    ];
  }
}

function checkHolders(cx: Context, fn: Node): Finding[] {
  cx.cancellation?.check();
  try {
    return findHolderLeaks(cx, fn).map((leak) => explainHolder(cx, fn, leak));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    // No claim is made about a holder whose trail is lost, and code far from any secret must go on building.
    return [];
  }
}

export function* checkEscapes(cx: Context, file: SourceFile): Iterable<Finding> {
  const reported: Finding[] = [];
  const places = new Set<string>();
  const isNew = ({ name, start }: Finding): boolean =>
    !places.has(`${name} ${start}`) && !!places.add(`${name} ${start}`);
  // Where two secrets leave together, that is one mistake, reported at the inner place.
  for (const call of scopeCallsIn(cx, file)) {
    const findings = checkCall(cx, call);
    const inner = findings.length ? reported.filter(({ start, end }) => call.pos <= start && end <= call.end) : [];
    for (const finding of findings) {
      const isOuter = inner.some(
        ({ name, start, end }) => name === finding.name && finding.start <= start && end <= finding.end,
      );
      // A callback that is kept and then run says the same twice.
      const isRepeat = findings.some(
        ({ message, start, end }) => message === finding.message && start < finding.start && finding.end <= end,
      );
      if (isOuter || isRepeat || !isNew(finding)) continue;
      reported.push(finding);
      yield finding;
    }
  }
  const functions = holderSpread(cx).byFile.get(file) ?? [];
  for (const fn of functions) {
    if (!isCall(cx.K, fn) && !is(fn, cx.K.Constructor)) yield* checkHolders(cx, fn).filter(isNew);
  }
}

/** The files that a lender or a holder may reach, although they need not see the library's types. */
export function filesWithLeaks(cx: Context): SourceFile[] {
  return [...new Set([...lenderSpread(cx).byFile.keys(), ...holderSpread(cx).byFile.keys()])];
}

export interface UnknownCall extends Span {
  readonly name: string;
  readonly package: string | undefined;
  readonly isTrusted: boolean;
}

/** The unknown calls that get a value from the scopes in a file. They may stand in other files. */
export function unknownCallsIn(cx: Context, file: SourceFile): UnknownCall[] {
  return scopeCallsIn(cx, file)
    .flatMap((call) => loansAt(cx, call).flatMap((loan) => findLeaks(cx, loan)))
    .filter(({ how }) => how === "unknown")
    .map((leak) => ({
      ...spanOf(leak.site.origin),
      name: calleeNameOf(cx, leak) ?? "(unnamed)",
      package: leak.effect.callee?.target.packages[0],
      isTrusted: isTrusted(cx, leak),
    }));
}
