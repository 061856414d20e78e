// The fixes that an editor offers.

import type { Diagnostic, Fix, FixKind, Range } from "../findings/findings.js";
import { combineFixes } from "../fixes/combine.js";

/** The kinds of fix that can be applied to a whole file at once. */
export const FIX_ALL_TITLES: Partial<Record<FixKind, string>> = {
  "canonical-spelling": "Spell all numerals canonically",
  "next-handle": "Use the next handle everywhere",
  "raise-limit": "Raise all limits that are too low",
  "limit-as-value": "Pass all missing limits as values",
  ignore: "Ignore all secretally errors in this file",
};

/** The diagnostics that are meant by a range: those that it matches exactly, or else all that it touches. */
export function diagnosticsAt(diagnostics: readonly Diagnostic[], range: Range): Diagnostic[] {
  const touched = diagnostics.filter(({ start, end }) => start <= range.end && range.start <= end);
  const exact = touched.filter(({ start, end }) => start === range.start && end === range.end);
  return exact.length ? exact : touched;
}

/** The fixes of one kind for a file's diagnostics, as one. */
export function fixAll(diagnostics: readonly Diagnostic[], kind: string): Fix | undefined {
  const fixes = diagnostics.flatMap((diagnostic) => diagnostic.fixes()).filter((fix) => fix.kind === kind);
  const [first] = fixes;
  const title = first && FIX_ALL_TITLES[first.kind];
  return title ? { kind: first.kind, title, edits: combineFixes(fixes) } : undefined;
}
