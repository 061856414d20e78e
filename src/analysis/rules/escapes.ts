// `secret-escapes` and `secret-logged`.

import { isExposure } from "../calls/library-calls.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import { LimitError, type Context } from "../context.js";
import { explain } from "../escapes/messages.js";
import { findLeaks } from "../escapes/scopes.js";
import { spanOf, type Finding } from "../findings.js";
import { scanOf } from "../scan.js";
import { argumentsOf, type Call } from "../syntax.js";

function checkScope(cx: Context, exposure: Call, scope: Node): Finding[] {
  try {
    return findLeaks(cx, scope).map((leak) => explain(cx, exposure, leak));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return [
      {
        ...spanOf(exposure.expression),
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
    const [scope] = isExposure(cx, call) ? argumentsOf(call) : [];
    if (!scope) continue;
    const inner = reported.filter(({ start, end }) => call.pos <= start && end <= call.end);
    const places = new Set<string>();
    for (const finding of checkScope(cx, call, scope)) {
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
