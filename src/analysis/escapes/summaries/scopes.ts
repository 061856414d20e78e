// Runs the escape analysis on one scope, or follows the holders in one function, and picks the leaks from the effects.

import { borrowersOf, type Loan } from "../../calls/loans.js";
import { assignmentTo, referencesTo } from "../../calls/references.js";
import type { Binding, Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { Context } from "../../program/context.js";
import { contains, is, isFunction } from "../../syntax/syntax.js";
import { Heap } from "../heap/heap.js";
import { findInShape } from "../heap/shapes.js";
import { CLEAN, CONTENT, secretValue, siteAt, valueOf, type Site, type Trail } from "../heap/values.js";
import { isSink, type Effect } from "../interpreter/effects.js";
import { Frame } from "../interpreter/frame.js";
import { bindParameters, boundFunctions, invoke, withBound } from "../interpreter/invoke.js";
import { requestFor, rootRequest } from "../interpreter/requests.js";
import { summaryOf } from "./summaries.js";

export interface Leak {
  readonly effect: Effect;
  readonly how: Exclude<Effect["kind"], "keep"> | "reject" | "defer";
  readonly site: Site;
  readonly trail: Trail;
  /** Whether it is a holder that leaks, and not the bare value. */
  readonly isHeld: boolean;
}

function outerFrame(cx: Context): Frame {
  const heap = new Heap(cx, undefined, 0, false, () => undefined);
  return new Frame(heap, {
    fn: undefined,
    subject: "value",
    idleDepth: 0,
    summaryFor: (request) => summaryOf(cx, request),
    invoke,
  });
}

function effectsOf(cx: Context, target: Target, scope: Node, bindings: readonly Binding[]): Iterable<Effect> {
  const frame = outerFrame(cx);
  bindParameters(frame, bindings);
  const call = {
    node: scope,
    name: scope,
    callee: valueOf(frame.heap.input("outside")),
    receiver: CLEAN,
    args: [secretValue([])],
  };
  if (target.kind === "body" && !target.wrapping) {
    bindParameters(frame, target.bindings ?? []);
    return summaryOf(cx, requestFor(frame, target.fn, withBound(frame, target, call))).effects.values();
  }
  frame.record({ kind: "return", site: siteAt(scope) }, invoke(frame, target, call));
  return frame.finish().effects.values();
}

function leakOf(effect: Effect): Leak | undefined {
  const { kind, site, shape, target } = effect;
  // What is stored in the exposed value itself stays in the secret.
  if (kind === "keep" || typeof target?.root === "number") return undefined;
  const leak = (how: Leak["how"], trail: Trail, isHeld = false): Leak => ({ effect, site, how, trail, isHeld });
  if (shape.carried) return leak(target?.root === "later" ? "defer" : kind, shape.carried);
  if (isSink(kind)) return shape.holders[0] && leak(kind, shape.holders[0].trail, true);
  const rejection = findInShape(shape, (inner) => inner.rejection?.secret);
  if (rejection) return leak("reject", rejection);
  const pending = kind === "store" ? findInShape(shape, (inner) => inner.pending) : undefined;
  return pending && leak("floating", pending.trail);
}

/** The ways in which a secret gets out of a function that has it as its first argument. @public For the corpus benchmark. */
export function findLeaksOf(cx: Context, target: Target, scope: Node, bindings: readonly Binding[] = []): Leak[] {
  return [...effectsOf(cx, target, scope, bindings)].flatMap((effect) => leakOf(effect) ?? []);
}

/** Whether it is an assignment to a local of an outer function that only the scope reads. */
function staysInLocal(cx: Context, { effect: { target, key } }: Leak, loan: Loan): boolean {
  const { K } = cx;
  const { owner, declaration } =
    typeof target?.root === "object" && !target.path.length && key === CONTENT ? target.root : {};
  if (!owner || !declaration || !isFunction(K, owner)) return false;
  const scopes = borrowersOf(loan);
  const isReadOutside = (reference: Node): boolean =>
    assignmentTo(cx, reference)?.operatorToken.kind !== K.EqualsToken &&
    !scopes.some((scope) => contains(scope, reference));
  return !is(declaration, K.Parameter) && !referencesTo(cx, declaration, isReadOutside).length;
}

/** What a loan's last callback adds. A helper's own leaks are reported in the helper. */
export function findLeaks(cx: Context, loan: Loan): Leak[] {
  const { scope, bindings, opening } = loan;
  const leaksWith = (known: readonly Binding[]): Leak[] =>
    boundFunctions(cx, [scope], known).flatMap((target) => findLeaksOf(cx, target, scope, known));
  const own = bindings.length ? leaksWith(bindings.slice(0, -1)) : [];
  return leaksWith(bindings).filter(
    (leak) =>
      !(leak.how === "return" && opening.method === "derive") &&
      !own.some(({ how, site }) => leak.how === how && leak.site.origin === site.origin) &&
      !staysInLocal(cx, leak, loan),
  );
}

/** Where a function, a class or a file logs or sends a holder that it did not get from its caller. */
export function findHolderLeaks(cx: Context, fn: Node): Leak[] {
  const effects = [...summaryOf(cx, rootRequest(cx, fn)).effects.values()].filter(({ kind }) => isSink(kind));
  return effects.flatMap((effect) => leakOf(effect) ?? []);
}
