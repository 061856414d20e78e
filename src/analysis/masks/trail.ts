// Follows a value forward through literals, variables and helpers, by declarations alone and whatever the order of
// statements. Masks need no more than that: what the trail loses is left to each rule to judge.

import type ts from "typescript";
import { assignmentTo, declarationsNamedBy, parametersOf, referencesTo } from "../calls/references.js";
import { targetsNamedBy, targetsOf } from "../calls/resolver.js";
import type { ModelTarget, Target } from "../calls/targets.js";
import type { Node } from "../compiler/compiler.js";
import { ownerOf } from "../flow/variables.js";
import type { Path } from "../moves/extents.js";
import { idOf, memoized, type Context } from "../program/context.js";
import {
  argumentsOf,
  is,
  isAccess,
  isCall,
  hasModifier,
  keyOf,
  accessedKey,
  methodOf,
  rewrap,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { resultTypeOf } from "../types/expression-types.js";
import { isScalar } from "../types/types.js";
import { carriedTo, isOnlyTested, stepInto } from "./steps.js";

const MAX_STOPS = 2000;
const MAX_PATH = 8;
const MAX_CALLS = 8;

/** An expression that has the value at `path`. */
export interface Stop {
  readonly node: Node;
  readonly path: Path;
  /** Whether the value has become part of some text. */
  readonly isText: boolean;
  /** The calls of helpers that the trail is inside, the outermost first. */
  readonly calls: readonly Call[];
  /** The last name that the value had, outside helpers, in the file where it started. */
  readonly seenAs: Node;
}

export interface End extends Stop {
  /** Missing where the value goes somewhere that is not followed. */
  readonly given?: { readonly call: Call; readonly index: number; readonly target: ModelTarget };
}

export interface Guide {
  /** Whether to go on to the uses of a variable or a parameter that gets the value. */
  follows(name: Node, uses: readonly Node[]): boolean;
  /** Whether to go on from an expression. */
  passes(stop: Stop): boolean;
  /** Whether the result of a modelled call has the value as text. */
  copies(call: Call, target: ModelTarget): boolean;
}

const usesOf = memoized((cx, declaration: Node): Node[] =>
  referencesTo(
    cx,
    declaration,
    (reference) => !assignmentTo(cx, reference) && reference.parent.kind !== cx.K.TypeQuery,
  ),
);

class Trail {
  readonly ends: End[] = [];
  readonly stops = new Map<string, Stop>();

  constructor(
    private readonly cx: Context,
    private readonly guide: Guide,
  ) {}

  go(stop: Stop): void {
    const { node, path, isText, calls } = stop;
    const key = JSON.stringify([[node, ...calls].map((part) => idOf(part)), path, isText]);
    if (this.stops.size > MAX_STOPS || path.length > MAX_PATH || calls.length > MAX_CALLS) this.ends.push(stop);
    else if (!this.stops.has(key) && this.guide.passes(stop)) this.stops.set(key, stop);
  }

  advance(stop: Stop): void {
    const { K } = this.cx;
    const { node } = stop;
    const { parent } = node;
    const carried = carriedTo(this.cx, node, stop.path);
    if (carried) for (const next of carried) this.go({ ...stop, ...next });
    else if (isAccess(K, parent) && parent.expression === node) this.access(stop, parent);
    else if (isCall(K, parent) && parent.expression !== node) this.pass(stop, parent, node);
    else if (is(parent, K.SpreadElement) && isCall(K, parent.parent))
      this.pass({ ...stop, path: stop.path.slice(1) }, parent.parent, parent);
    else if (is(parent, K.VariableDeclaration)) this.bind(stop, parent.name);
    else if (is(parent, K.PropertyDeclaration)) this.keep(stop, parent);
    else if (is(parent, K.ForOfStatement) && is(parent.initializer, K.VariableDeclarationList))
      for (const { name } of parent.initializer.declarations) this.bind({ ...stop, path: stop.path.slice(1) }, name);
    else if (is(parent, K.BinaryExpression) && assignmentTo(this.cx, parent.left) === parent) this.assign(stop, parent);
    else if (is(parent, K.ReturnStatement) || is(parent, K.ArrowFunction)) this.return(stop);
    else if (!isOnlyTested(K, node)) this.ends.push(stop);
  }

  private access(stop: Stop, access: ts.PropertyAccessExpression | ts.ElementAccessExpression): void {
    const { K } = this.cx;
    const call = rewrap(K, access).parent;
    const key = accessedKey(K, access);
    if (isCall(K, call) && methodOf(K, call)?.access === access) this.pass(stop, call, undefined);
    else if (key !== "length") {
      const path = stop.path.length ? stepInto(stop.path, key) : undefined;
      if (path) this.go({ ...stop, node: access, path });
      else if (!stop.path.length) this.ends.push(stop);
    }
  }

  /** Without an `argument`, the value is the receiver. */
  private pass(stop: Stop, call: Call, argument: Node | undefined): void {
    const { cx } = this;
    const position = Array.from<Node | undefined>(argumentsOf(call)).indexOf(argument);
    for (const target of targetsOf(cx, call)) this.enter(stop, call, argument ? position : undefined, target);
  }

  private enter(stop: Stop, call: Call, position: number | undefined, target: Target): void {
    const index = position === undefined ? -1 : position + (target.bound ?? 0);
    if (target.kind === "model") this.give(stop, call, index, target);
    else if (target.kind === "unknown" || index < 0) this.ends.push(stop);
    else {
      const parameters = parametersOf(this.cx, target.fn);
      const parameter = parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
      const path = parameter?.dotDotDotToken ? [undefined, ...stop.path] : stop.path;
      if (parameter) this.bind({ ...stop, path, calls: [...stop.calls, call] }, parameter.name);
    }
  }

  /** A collection's method that gives each element to a callback. Its result may have them too. */
  private iterate(stop: Stop, call: Call, callback: Node): void {
    const element = { ...stop, path: stop.path.slice(1) };
    const targets = targetsNamedBy(this.cx, callback);
    for (const target of targets) {
      if (target.kind === "body") this.enter(element, call, 0, target);
      else
        this.ends.push(
          target.kind === "model" && target.behaviour.logs
            ? { ...element, given: { call, index: 0, target } }
            : element,
        );
    }
    if (stop.isText && !isScalar(this.cx, resultTypeOf(this.cx, call))) this.go({ ...stop, node: call });
  }

  private give(stop: Stop, call: Call, index: number, target: ModelTarget): void {
    const { stores, returns, calls } = target.behaviour;
    const receiver = methodOf(this.cx.K, call)?.receiver;
    const [callback] = argumentsOf(call);
    if (index < 0 && calls?.[1]?.startsWith("this.#elements") && callback) this.iterate(stop, call, callback);
    else if (stores?.[0].startsWith("this") && receiver && index >= 0)
      this.store({ ...stop, path: [undefined, ...stop.path] }, receiver);
    else if (this.guide.copies(call, target)) this.go({ ...stop, node: call, path: [], isText: true });
    else if (returns?.includes(String(index))) this.go({ ...stop, node: call });
    else if (index >= 0 || !stores) this.ends.push({ ...stop, given: { call, index, target } });
  }

  private bind(stop: Stop, name: Node): void {
    const { K } = this.cx;
    if (!is(name, K.ObjectBindingPattern) && !is(name, K.ArrayBindingPattern)) {
      this.spread(stop, name, name.parent);
      return;
    }
    const isArray = is(name, K.ArrayBindingPattern);
    for (const [index, element] of Array.from<Node>(name.elements).entries()) {
      if (!is(element, K.BindingElement) || !(element.name as Node | undefined)) continue;
      const key = isArray ? String(index) : keyOf(K, element.propertyName ?? element.name);
      const path = element.dotDotDotToken ? stop.path : stepInto(stop.path, key);
      if (path) this.bind({ ...stop, path }, element.name);
      if (key !== undefined && key === stop.path[0] && !element.dotDotDotToken) return;
    }
  }

  /** Goes on from every use of a variable. */
  private spread(stop: Stop, name: Node, declaration: Node): void {
    const { cx } = this;
    const uses = usesOf(cx, declaration);
    if (!this.guide.follows(name, uses)) return;
    for (const node of uses) this.goTo(stop, node);
  }

  /** Goes on from another place, which names the value anew. */
  private goTo(stop: Stop, node: Node): void {
    const isAtHome = !stop.calls.length && node.getSourceFile() === stop.seenAs.getSourceFile();
    this.go({ ...stop, node, seenAs: isAtHome ? node : stop.seenAs });
  }

  /** A field that is not private can also be read with its whole object. */
  private keep(stop: Stop, field: ts.PropertyDeclaration): void {
    const { K } = this.cx;
    if (!is(field.name, K.PrivateIdentifier) && !hasModifier(field, K.PrivateKeyword)) this.ends.push(stop);
    this.spread(stop, field.name, field);
  }

  private assign(stop: Stop, assignment: ts.BinaryExpression): void {
    const isText = stop.isText || assignment.operatorToken.kind === this.cx.K.PlusEqualsToken;
    this.store({ ...stop, isText }, assignment.left);
    this.go({ ...stop, node: assignment, isText });
  }

  /** Into a variable, or a part of one. */
  private store(stop: Stop, target: Node): void {
    const { K, compiler } = this.cx;
    const path = [...stop.path];
    let root = unwrap(K, target);
    const isField = (node: Node): boolean => isAccess(K, node) && is(node.expression, K.ThisKeyword);
    for (; isAccess(K, root) && !isField(root); root = unwrap(K, root.expression)) path.unshift(accessedKey(K, root));
    const [declaration] = declarationsNamedBy(this.cx, root);
    const isOurs = !!declaration && compiler.isSource(declaration.getSourceFile().fileName);
    if (isOurs && is(declaration, K.VariableDeclaration)) this.spread({ ...stop, path }, declaration.name, declaration);
    else if (isOurs && is(declaration, K.PropertyDeclaration)) this.keep({ ...stop, path }, declaration);
    else this.ends.push(stop);
  }

  private return(stop: Stop): void {
    const { cx } = this;
    const { K } = cx;
    const caller = stop.calls.at(-1);
    const fn = ownerOf(cx, stop.node);
    if (is(fn, K.SourceFile)) return;
    const { parent } = rewrap(K, fn);
    if (isCall(K, parent) && parent.expression === rewrap(K, fn)) this.go({ ...stop, node: parent });
    // Text that a callback returns may come out of the call, as in `map`.
    else if (isCall(K, parent) && stop.isText) this.go({ ...stop, node: parent, path: [] });
    else if (isCall(K, parent)) this.ends.push(stop);
    else if (caller) this.go({ ...stop, node: caller, calls: stop.calls.slice(0, -1) });
    else {
      const uses = usesOf(cx, is(parent, K.VariableDeclaration) || is(parent, K.PropertyAssignment) ? parent : fn);
      for (const use of uses) {
        const call = rewrap(K, use).parent;
        const isCalled = isCall(K, call) && call.expression === rewrap(K, use);
        if (isCalled || is(fn, K.GetAccessor)) this.goTo(stop, isCalled ? call : use);
        else this.ends.push({ ...stop, node: use });
      }
      if (!uses.length) this.ends.push(stop);
    }
  }
}

/** Where a value that `node` has at `path` ends up. */
export function endsOf(cx: Context, node: Node, path: Path, isText: boolean, guide: Guide): End[] {
  const trail = new Trail(cx, guide);
  trail.go({ node, path, isText, calls: [], seenAs: node });
  for (const stop of trail.stops.values()) trail.advance(stop);
  return trail.ends;
}
