// The variables of modules, and globals. Nothing is known of one until it matters; then all that names it is analysed.

import { mentionsIn, mentionsOf } from "../../calls/mentions.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf, variableAt, variableDeclaredBy, type Variable } from "../../flow/variables.js";
import type { Context } from "../../program/context.js";
import { accessedKey, is, isAccess, isReference } from "../../syntax/syntax.js";
import { copyInterest, RANGE, want, wantedChildrenOf } from "../heap/interest.js";
import { CONTENT } from "../heap/keys.js";
import { childOf, newObject, sharedFactsOf } from "../heap/objects.js";
import type { HeapObject } from "../heap/values.js";
import { namesOneFunction } from "../questions/callees.js";
import { declarationsAt, usesOfDeclaration } from "../questions/uses.js";
import type { Marks } from "./marks.js";

const GLOBAL_OBJECTS = ["globalThis", "global"];

export interface Host {
  readonly cx: Context;
  readonly marks: Marks;
  /** Has a function, a class or a file analysed, or analysed again. */
  analyse(node: Node): void;
}

function isWrittenTo(box: HeapObject): boolean {
  return !!sharedFactsOf(box)?.hasNews;
}

function hasWantedParts(box: HeapObject): boolean {
  return wantedChildrenOf(childOf(box, CONTENT)).length > 0;
}

/** Whether a function or a carrier's place is sought in it, which any code that names it may have put there. */
function mayBeFilledElsewhere(cx: Context, box: HeapObject, declaration: Node): boolean {
  const isConstant =
    is(declaration, cx.K.ClassDeclaration) || !!(declaration.parent.flags & cx.compiler.nodeFlags.Const);
  return box.greatestRange > RANGE.ofHolder && (!isConstant || hasWantedParts(box));
}

function namesGlobal(cx: Context, mention: Node): boolean {
  if (!is(mention, cx.K.Identifier) || !isReference(cx.K, mention)) return false;
  const { owner, isImport } = variableAt(cx, mention);
  return !owner && !isImport;
}

/** A class that is passed around and then constructed is known only by its value. */
function isSoughtClass({ K }: Context, box: HeapObject, declaration: Node): boolean {
  return is(declaration, K.ClassDeclaration) && box.greatestRange > RANGE.ofHolder;
}

function isKnownByName(cx: Context, box: HeapObject, declaration: Node): boolean {
  const isFunction = is(declaration, cx.K.FunctionDeclaration) || is(declaration, cx.K.ClassDeclaration);
  return isFunction && !isWrittenTo(box) && !hasWantedParts(box) && !isSoughtClass(cx, box, declaration);
}

export class SharedVariables {
  private readonly boxes = new Map<Variable | Node | string, HeapObject>();
  /** What stands for an import or a global in one file, until it matters. */
  private readonly standIns = new Map<Variable, Map<string, HeapObject>>();
  /** The variables of functions whose closures have been called without their value. */
  readonly needed = new Map<Variable, HeapObject>();

  constructor(private readonly host: Host) {}

  private newBox(variable: Variable, onInterest: (box: HeapObject) => void): HeapObject {
    const box = newObject("unseen", undefined, { variable });
    box.isSingle = true;
    Object.assign(sharedFactsOf(box) ?? {}, { onInterest: () => onInterest(box) });
    return box;
  }

  private boxFor(key: Variable | Node | string, variable: Variable, onInterest: (box: HeapObject) => void): HeapObject {
    const box = this.boxes.get(key) ?? this.newBox(variable, onInterest);
    this.boxes.set(key, box);
    return box;
  }

  private declaredBox(variable: Variable, declaration: Node): HeapObject {
    return this.boxFor(variable, variable, (box) => {
      const { cx, marks } = this.host;
      const owner = ownerOf(cx, declaration);
      if (is(owner, cx.K.SourceFile) && isKnownByName(cx, box, declaration)) return;
      if (!is(owner, cx.K.SourceFile)) this.needed.set(variable, box);
      else if (isWrittenTo(box) || mayBeFilledElsewhere(cx, box, declaration)) {
        marks.search(declaration, "variable", () => {
          for (const use of usesOfDeclaration(this.host.cx, declaration)) marks.add(use, { kind: "variable", box });
        });
      }
      marks.search(box, "owner", () => this.host.analyse(owner));
    });
  }

  private globalBox(variable: Variable, given: string): HeapObject {
    const names = GLOBAL_OBJECTS.includes(given) ? GLOBAL_OBJECTS : [given];
    return this.boxFor(names[0] ?? given, variable, (box) => {
      const { marks } = this.host;
      if (names === GLOBAL_OBJECTS) this.markBareNames(box);
      marks.search(box, "global", () => {
        const { cx } = this.host;
        for (const mention of names.flatMap((name) => mentionsOf(cx, name))) {
          if (namesGlobal(cx, mention)) marks.add(mention, { kind: "variable", box });
        }
      });
    });
  }

  /** After `globalThis.token = value`, a plain `token` has the value too. */
  private markBareNames(box: HeapObject): void {
    const { cx, marks } = this.host;
    for (const name of sharedFactsOf(childOf(box, CONTENT))?.cells.keys() ?? []) {
      marks.search(box, `bare ${name}`, () => {
        for (const mention of mentionsOf(cx, name))
          if (namesGlobal(cx, mention)) marks.add(mention, { kind: "global", box, name });
      });
    }
  }

  /** The box that an import or a global really names. Missing while nothing in the program can know more of it. */
  private resolve(standIn: HeapObject, variable: Variable, reference: Node): HeapObject | undefined {
    const { cx } = this.host;
    if (GLOBAL_OBJECTS.includes(variable.name) && !variable.isImport) return this.globalBox(variable, variable.name);
    const declarations = declarationsAt(cx, reference).filter((one) => !is(one, cx.K.InterfaceDeclaration));
    const declaration = declarations.find((one) => cx.compiler.isSource(one.getSourceFile().fileName));
    if (declaration && !is(declaration, cx.K.SourceFile)) {
      const isFixed =
        namesOneFunction(cx, reference) &&
        !isWrittenTo(standIn) &&
        !hasWantedParts(standIn) &&
        !isSoughtClass(cx, standIn, declaration);
      return isFixed ? undefined : this.declaredBox(variableDeclaredBy(cx, declaration), declaration);
    }
    // What a package or the platform declares has only what the program puts into it.
    if (!isWrittenTo(standIn)) return undefined;
    const [first] = declarations;
    if (!variable.isImport || !first) return this.globalBox(variable, variable.name);
    return this.boxFor(first, variable, (box) => this.markSameImports(box, first, variable.name));
  }

  /** A package's default export has no name of its own, so importers are taken to call it alike. */
  private markSameImports(box: HeapObject, declaration: Node, name: string): void {
    const { marks } = this.host;
    marks.search(box, "imports", () => {
      const { cx } = this.host;
      const alike = mentionsOf(cx, name).filter(
        (mention) => is(mention, cx.K.Identifier) && isReference(cx.K, mention),
      );
      const uses = alike.filter((mention) => declarationsAt(cx, mention).includes(declaration));
      for (const use of [...uses, ...usesOfDeclaration(cx, declaration)]) marks.add(use, { kind: "variable", box });
    });
  }

  private redirect(standIn: HeapObject, variable: Variable, reference: Node, member: string | undefined): void {
    const { cx, marks } = this.host;
    const box = this.resolve(standIn, variable, reference);
    if (!box) return;
    copyInterest(standIn, box);
    want(box, Math.max(standIn.greatestRange, 1));
    for (const mention of mentionsIn(cx, reference.getSourceFile(), variable.name)) {
      const { parent } = mention;
      if (!is(mention, cx.K.Identifier) || !isReference(cx.K, mention) || variableAt(cx, mention) !== variable)
        continue;
      if (member === undefined) marks.add(mention, { kind: "variable", box });
      else if (isAccess(cx.K, parent) && accessedKey(cx.K, parent) === member)
        marks.add(parent, { kind: "variable", box });
    }
  }

  boxOf(variable: Variable, reference: Node, member?: string): HeapObject {
    if (variable.declaration) return this.declaredBox(variable, variable.declaration);
    const byMember = this.standIns.get(variable) ?? new Map<string, HeapObject>();
    const box =
      byMember.get(member ?? "") ?? this.newBox(variable, (own) => this.redirect(own, variable, reference, member));
    this.standIns.set(variable, byMember.set(member ?? "", box));
    return box;
  }
}
