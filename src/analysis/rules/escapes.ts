// `secret-escapes` and `secret-logged`.

import type { SourceFile } from "../compiler/compiler.js";
import { LimitError, type Context } from "../program/context.js";
import { loansAt, type Loan } from "../calls/loans.js";
import { explain } from "../escapes/explanation/messages.js";
import { findLeaks } from "../escapes/summaries/scopes.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { scanOf } from "../reach/scan.js";
import type { Call } from "../syntax/syntax.js";

function checkScope(cx: Context, call: Call, loan: Loan): Finding[] {
  try {
    return findLeaks(cx, loan).map((leak) => explain(cx, call, loan, leak));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return [
      {
        ...spanOf(call.expression),
        name: "analysis-failed",
        message: `This scope is not checked. ${error.message}`,
      },
    ];
  }
}

export function* checkEscapes(cx: Context, file: SourceFile): Iterable<Finding> {
  const reported: Finding[] = [];
  // Inner scopes come first: where two secrets leave together, that is one mistake, reported at the inner place.
  for (const call of scanOf(cx, file).calls.toReversed()) {
    const findings = loansAt(cx, call).flatMap((loan) => checkScope(cx, call, loan));
    if (!findings.length) continue;
    const inner = reported.filter(({ start, end }) => call.pos <= start && end <= call.end);
    const places = new Set<string>();
    for (const finding of findings) {
      const place = `${finding.name} ${finding.start}`;
      if (
        places.has(place) ||
        inner.some(({ name, start, end }) => name === finding.name && finding.start <= start && end <= finding.end)
      )
        continue;
      places.add(place);
      reported.push(finding);
      yield finding;
    }
  }
}
