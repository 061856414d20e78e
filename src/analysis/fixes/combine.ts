import type { Edit, Fix } from "../findings/findings.js";

function overlap(a: Edit, b: Edit): boolean {
  return a.start < b.end && b.start < a.end;
}

function same(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}

/** The edits of as many fixes as can be applied together to the diagnostics' own file. */
export function combineFixes(fixes: readonly Fix[]): Edit[] {
  const edits: Edit[] = [];
  // Of several raises of one limit the highest must win, and each next handle can be used only once.
  const height = (fix: Fix): number => (fix.kind === "raise-limit" ? Number(fix.edits[0]?.text) : 0);
  const handles = new Set<string>();
  for (const fix of fixes.toSorted((a, b) => height(b) - height(a))) {
    if (fix.fileName) continue;
    const fresh = fix.edits.filter((edit) => !edits.some((other) => same(edit, other)));
    if (fresh.some((edit) => edits.some((other) => overlap(edit, other)))) continue;
    if (fix.kind === "next-handle" && (fresh.length < fix.edits.length || handles.has(fix.title))) continue;
    handles.add(fix.title);
    edits.push(...fresh);
  }
  return edits.sort((a, b) => a.start - b.start);
}
