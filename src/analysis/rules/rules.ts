import type { SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import type { Finding } from "../findings/findings.js";
import { ARITHMETIC, REIFIED, SECRETS, type Topics } from "../reach/reach.js";
import { checkExposureLimit } from "./exposure-limit.js";
import { checkForgedCount } from "./forged-count.js";
import { checkInvalidLimit } from "./invalid-limit.js";
import { checkLeaks } from "./leaks.js";
import { checkMaskAsValue } from "./mask-as-value.js";
import { checkMoves } from "./moves.js";
import { checkNonCanonicalNumeral } from "./non-canonical-numeral.js";
import { checkNotReifiable } from "./not-reifiable.js";
import { checkUndefinedArithmetic } from "./undefined-arithmetic.js";
import { checkWipedBytes } from "./wiped-bytes/rule.js";

interface Rule {
  /** The rule runs on files that have to do with one of these; without any, on every file. */
  readonly topics?: Topics;
  readonly check: (cx: Context, file: SourceFile) => Iterable<Finding>;
}

export const RULES: readonly Rule[] = [
  { topics: ARITHMETIC, check: checkNonCanonicalNumeral },
  { topics: ARITHMETIC, check: checkUndefinedArithmetic },
  { topics: REIFIED, check: checkNotReifiable },
  { topics: SECRETS, check: checkExposureLimit },
  { topics: SECRETS, check: checkInvalidLimit },
  { topics: SECRETS, check: checkMoves },
  { check: checkLeaks },
  { topics: SECRETS, check: checkWipedBytes },
  { topics: SECRETS, check: checkMaskAsValue },
  { topics: SECRETS, check: checkForgedCount },
];
