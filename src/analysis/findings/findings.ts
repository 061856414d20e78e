import type { Node, SourceFile } from "../compiler/compiler.js";

export const CODES = {
  "non-canonical-numeral": 77001,
  "undefined-arithmetic": 77002,
  "not-reifiable": 77003,
  "exposure-limit": 77101,
  "invalid-limit": 77102,
  "use-after-move": 77103,
  "shared-secret": 77104,
  "secret-escapes": 77105,
  "secret-logged": 77106,
  "mask-as-value": 77107,
  "forged-count": 77108,
  "unsafe-channel": 77109,
  "untrusted-call": 77110,
  "possible-leak": 77111,
  "wiped-bytes": 77112,
  "analysis-failed": 77900,
} as const;

export type DiagnosticName = keyof typeof CODES;

export const DIAGNOSTIC_NAMES = Object.keys(CODES) as DiagnosticName[];

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Span extends Range {
  readonly file: SourceFile;
}

export interface Related extends Span {
  readonly message: string;
}

export interface Edit extends Range {
  readonly text: string;
}

export type FixKind =
  | "canonical-spelling"
  | "next-handle"
  | "raise-limit"
  | "limit-as-value"
  | "trust"
  | "hand-over"
  | "open-scope"
  | "ignore";

export interface Fix {
  readonly kind: FixKind;
  readonly title: string;
  /** The file that the edits change, where it is not the diagnostic's. Offsets leave out a byte-order mark. */
  readonly fileName?: string;
  readonly edits: readonly Edit[];
}

/** An error of TypeScript's own, as far as the analysis needs to know it. */
export interface CheckerError extends Range {
  readonly code: number;
  readonly text: () => string;
}

/** What a rule reports. */
export interface Finding extends Span {
  readonly name: DiagnosticName;
  readonly message: string;
  readonly related?: readonly Related[];
  /** Worked out only when a host asks. */
  readonly fix?: () => Fix | undefined | (Fix | undefined)[];
  /** Picks out the checker's own errors for the same mistake. */
  readonly replaces?: (error: CheckerError) => boolean;
}

/** A finding as users see it. */
export interface Diagnostic extends Span {
  readonly name: DiagnosticName;
  readonly code: number;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly related: readonly Related[];
  readonly fixes: () => Fix[];
}

export function spanOf(node: Node, last: Node = node): Span {
  const file = node.getSourceFile();
  return { file, start: node.getStart(file), end: last.end };
}

export function relatedAt(node: Node, message: string): Related {
  return { ...spanOf(node), message };
}

export function insertAt(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

export function replaceNode(node: Node, text: string): Edit {
  const { start, end } = spanOf(node);
  return { start, end, text };
}

/** Matches errors with one of these codes that start where `node` does. */
export function errorsAt(node: Node, ...codes: number[]): (error: CheckerError) => boolean {
  return (error) => codes.includes(error.code) && error.start === spanOf(node).start;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
