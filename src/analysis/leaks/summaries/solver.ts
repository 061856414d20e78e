// Works outward from the calls that open a secret, until no summary and no shared place changes any more.

import type { Node } from "../../compiler/compiler.js";
import { ownerOf, type Variable } from "../../flow/variables.js";
import type { Context } from "../../program/context.js";
import { findAncestor, hasModifier, is, isClass, walk } from "../../syntax/syntax.js";
import { newObject } from "../heap/objects.js";
import type { Owner } from "../heap/owners.js";
import { type HeapObject, type Source, type Value } from "../heap/values.js";
import type { Summary } from "../interpreter/effects.js";
import type { Mark, Surroundings } from "../interpreter/surroundings.js";
import { constructorOf, HOOKS, memberNameOf } from "../questions/classes.js";
import type { Token } from "../questions/providers.js";
import { callOf, heirAt, isModuleFunction, usesOfFunction } from "../questions/uses.js";
import { Agenda } from "./agenda.js";
import { analyse } from "./analyse.js";
import { Marks } from "./marks.js";
import { OutsideObjects, type OutsideHost } from "./outside-objects.js";
import { SharedVariables } from "./shared-variables.js";
import { Unit } from "./unit.js";

/** A callee is analysed in the middle of its caller, but a long chain of helpers must not overflow the stack. */
const MAX_NESTING = 40;

export class Solver implements Surroundings, OutsideHost {
  readonly later = newObject("unknown", undefined);
  readonly outside = newObject("unknown", undefined);
  readonly marks = new Marks((node) => this.analyse(ownerOf(this.cx, node)));
  readonly units = new Map<Node, Unit>();
  readonly outsideUnits = new Map<Node, Unit>();
  private readonly variables = new SharedVariables(this);
  private readonly objects = new OutsideObjects(this);
  private readonly sources = new Map<Node, Source>();
  /** The functions whose calls matter whatever they are given. */
  private readonly active = new Set<Node>();
  readonly agenda = new Agenda();
  private nesting = 0;

  constructor(public cx: Context) {}

  get allUnits(): Unit[] {
    return [...this.units.values(), ...this.outsideUnits.values()];
  }

  calleeOf(fn: Node): Unit {
    const unit = this.units.get(fn) ?? new Unit(fn, this.agenda);
    this.units.set(fn, unit);
    return unit;
  }

  /** For a call that opens a secret. */
  startAt(call: Node): void {
    const unit = this.calleeOf(ownerOf(this.cx, call));
    unit.isVital = true;
    this.agenda.starts.add(unit);
    this.marks.add(call, { kind: "start", call });
  }

  analyse(node: Node): void {
    this.calleeOf(node).noticeChange();
  }

  callFromOutside(fn: Node, receiver: HeapObject): void {
    const known = this.outsideUnits.get(fn);
    if (known?.receivers?.has(receiver)) return;
    const unit = known ?? new Unit(fn, this.agenda, new Set());
    this.outsideUnits.set(fn, unit);
    unit.receivers?.add(receiver);
    unit.noticeChange();
  }

  summaryOf(fn: Node, caller: Owner): Summary {
    const unit = this.calleeOf(fn);
    const mustWait = unit.isOutOfDate && !unit.isRunning && (this.nesting >= MAX_NESTING || this.isPastBudget(unit));
    if (mustWait) this.agenda.urgent.push(unit);
    if (mustWait || unit.isRunning) unit.mustTellUsers = true;
    else if (unit.isOutOfDate) this.run(unit);
    if (caller instanceof Unit) unit.users.set(caller, caller.runCount);
    return unit.summary;
  }

  /** A scope is followed to its end whatever the rest of the program has cost. */
  private isPastBudget({ inputs }: Unit): boolean {
    return this.agenda.isSpent && !inputs.traits.input?.mayCarry;
  }

  private run(unit: Unit): void {
    unit.chooseStage();
    const { signature, failure } = unit.summary;
    unit.isRunning = true;
    this.nesting++;
    try {
      if (!failure) analyse(this.cx, this, unit);
    } catch (error) {
      // The host has cancelled. The next question takes up the work where it stopped.
      unit.isRunning = false;
      unit.noticeChange();
      throw error;
    } finally {
      unit.isRunning = false;
      this.nesting--;
    }
    unit.isOutOfDate = unit.hasNews && !unit.summary.failure;
    if (unit.mustTellUsers && unit.summary.signature !== signature) {
      // One that is running and has not used the summary yet gets the new one anyway.
      for (const [user, runCount] of unit.users) if (!user.isRunning || user.runCount === runCount) user.noticeChange();
    }
    unit.mustTellUsers = unit.isOutOfDate;
    if (unit.summary.isActive && !unit.receivers) this.announce(unit);
  }

  solve(): void {
    for (let unit = this.agenda.next(); unit; unit = this.agenda.next()) if (unit.isOutOfDate) this.run(unit);
  }

  /** Has every call of a function followed, now that they all matter. */
  private announce({ node, summary }: Unit): void {
    const { K } = this.cx;
    if (is(node, K.SourceFile)) return;
    // Nearly all of a service calls something that may fail with a client's error. Few callers do anything with it.
    if (summary.givesNews) this.activate(node);
    else this.agenda.putOff(() => this.activate(node));
    const isMember = isClass(K, node.parent);
    const needsCaller = summary.effects.some(({ action }) => action.kind === "request" || action.kind === "store");
    if (!needsCaller || !(isMember || isModuleFunction(this.cx, node))) return;
    const owner = isMember ? node.parent : node;
    const hasInstance = isClass(K, owner) && !hasModifier(node, K.StaticKeyword);
    // A class that the program makes itself gets what those calls give it.
    if (
      owner === node &&
      hasInstance &&
      usesOfFunction(this.cx, node).some(({ parent }) => is(parent, K.NewExpression))
    )
      return;
    this.callFromOutside(node, hasInstance ? this.instancesOf(owner) : this.outside);
  }

  private activate(fn: Node): void {
    if (this.active.has(fn)) return;
    const { K } = this.cx;
    this.active.add(fn);
    this.marks.search(fn, "calls", () => {
      for (const use of usesOfFunction(this.cx, fn, true)) this.markUse(use, fn);
    });
    if (!isClass(K, fn.parent) && !isModuleFunction(this.cx, fn)) this.analyse(ownerOf(this.cx, fn));
    // The language calls `toString` and its kind without their name being written.
    if (isClass(K, fn.parent) && HOOKS.has(memberNameOf(this.cx, fn) ?? "")) this.activate(fn.parent);
  }

  private markUse(use: Node, fn: Node): void {
    const { cx } = this;
    const heir = heirAt(cx, use);
    if (!heir) return this.marks.add(use, { kind: "function", fn });
    const constructor = constructorOf(cx, heir);
    if (!constructor) return this.activate(heir);
    walk(constructor, (node) => {
      if (is(node, cx.K.SuperKeyword) && is(node.parent, cx.K.CallExpression))
        this.marks.add(node.parent, { kind: "function", fn });
      return findAncestor(node, (outer) => isClass(cx.K, outer)) === heir;
    });
  }

  isActive(fn: Node): boolean {
    return this.active.has(fn);
  }

  marksAt(node: Node): readonly Mark[] | undefined {
    return this.marks.byNode.get(node);
  }

  sourceAt(call: Node, secret: Node | undefined, scope: Node | undefined): Source {
    const source = this.sources.get(call) ?? { kind: "source", call, secret, scope };
    this.sources.set(call, source);
    return source;
  }

  boxOf(variable: Variable, reference: Node, member?: string): HeapObject {
    return this.variables.boxOf(variable, reference, member);
  }

  neededBoxOf(variable: Variable): HeapObject | undefined {
    return this.variables.needed.get(variable);
  }

  providedAs(token: Token): HeapObject {
    return this.objects.providedAs(token);
  }

  instancesOf(owner: Node): HeapObject {
    return this.objects.instancesOf(owner);
  }

  argumentsFromOutside(fn: Node): readonly Value[] {
    return this.objects.argumentsFor(fn);
  }

  hasUses(fn: Node): boolean {
    return usesOfFunction(this.cx, fn).some((use) => !!callOf(this.cx, use));
  }
}
