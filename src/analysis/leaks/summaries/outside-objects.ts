// Objects that a framework makes and hands around, so that the program never shows them being passed. All such
// objects of one class or type count as one.
//
//   app.use((request) => void (request.token = key.handOver()));
//   app.get("/", (request) => console.log(request.token));

import { mentionsOf } from "../../calls/mentions.js";
import { parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { variableAt } from "../../flow/variables.js";
import { is, isAccess, isCall, isClass, modifiersOf, nameOf, rewrap, rootOf } from "../../syntax/syntax.js";
import { CLASS, isInternal, nameIn } from "../heap/keys.js";
import { newObject, sharedFactsOf } from "../heap/objects.js";
import { objectValue, type HeapObject, type Value } from "../heap/values.js";
import { ancestryOf, methodsOf } from "../questions/classes.js";
import { consumersOf, type Token } from "../questions/providers.js";
import { accessesNamed, accessesOf, callOf, declarationsAt, typesOfParameter } from "../questions/uses.js";
import { untracedReceiverOf, usesOfFunction } from "../questions/uses.js";
import type { Host } from "./shared-variables.js";

export interface OutsideHost extends Host {
  /** Has a method called as a framework may call it, on this object. */
  callFromOutside(fn: Node, receiver: HeapObject): void;
}

function namesIn(object: HeapObject): string[] {
  return [...(sharedFactsOf(object)?.cells.keys() ?? [])].filter((key) => !isInternal(key)).map(nameIn);
}

export class OutsideObjects {
  private readonly objects = new Map<Node, HeapObject>();
  private readonly provided = new Map<Token, HeapObject>();
  /** For each type of a parameter, the names that such parameters have. */
  private readonly parameterNames = new Map<HeapObject, Set<string>>();

  constructor(private readonly host: OutsideHost) {}

  private objectFor(key: Node, onWritten: (object: HeapObject) => void): HeapObject {
    const known = this.objects.get(key);
    if (known) return known;
    const object = newObject("unknown", undefined);
    const onInterest = (): void => void (namesIn(object).length > 0 && onWritten(object));
    Object.assign(sharedFactsOf(object) ?? {}, { onInterest });
    this.objects.set(key, object);
    return object;
  }

  instancesOf(owner: Node): HeapObject {
    const instances = this.objectFor(owner, (object) => this.findInstances(owner, object));
    const cells = sharedFactsOf(instances)?.cells;
    if (!cells?.has(CLASS)) {
      const value = objectValue(newObject("made", undefined, { target: { kind: "body", fn: owner } }));
      cells?.set(CLASS, { all: value, first: undefined, ofOthers: value });
    }
    return instances;
  }

  providedAs(token: Token): HeapObject {
    const known = this.provided.get(token);
    if (known) return known;
    const { marks } = this.host;
    const box = newObject("unseen", undefined);
    const markConsumers = (): void => {
      for (const consumer of consumersOf(this.host.cx, token)) marks.add(consumer, { kind: "variable", box });
    };
    Object.assign(sharedFactsOf(box) ?? {}, { onInterest: () => marks.search(box, "consumers", markConsumers) });
    this.provided.set(token, box);
    return box;
  }

  private markReceivers(accesses: readonly Node[], object: HeapObject): void {
    const { cx, marks } = this.host;
    for (const access of accesses) {
      const receiver = untracedReceiverOf(cx, access);
      if (receiver) marks.add(receiver, { kind: "object", object });
    }
  }

  private findInstances(owner: Node, object: HeapObject): void {
    const { marks } = this.host;
    marks.search(object, "(methods)", () => {
      const { cx } = this.host;
      for (const method of ancestryOf(cx, owner).flatMap((known) => [...methodsOf(cx, known).values()].flat())) {
        const accesses = accessesOf(cx, method);
        const isOnlyCalled =
          accesses.length > 0 && accesses.every((access) => callOf(cx, access) ?? !is(method, cx.K.MethodDeclaration));
        this.markReceivers(accesses, object);
        if (!isOnlyCalled || modifiersOf(method).some((one) => is(one, cx.K.Decorator)))
          this.host.callFromOutside(method, object);
      }
    });
    for (const name of namesIn(object)) {
      marks.search(object, name, () => {
        const { cx } = this.host;
        const classes = ancestryOf(cx, owner);
        const isField = (field: Node): boolean =>
          classes.includes(is(field, cx.K.Parameter) ? field.parent.parent : field.parent);
        this.markReceivers(
          accessesNamed(cx, name).filter((access) => declarationsAt(cx, access).some(isField)),
          object,
        );
      });
    }
  }

  /** The parameter that a mention of a name declares, or reads a property of. */
  private parameterAt(mention: Node): Node | undefined {
    const { cx } = this.host;
    const { parent } = mention;
    const root = isAccess(cx.K, parent) ? rootOf(cx.K, parent) : undefined;
    const declaration = is(root, cx.K.Identifier) ? variableAt(cx, root).declaration : parent;
    return is(declaration, cx.K.Parameter) ? declaration : undefined;
  }

  private isCalledFromOutside(fn: Node): boolean {
    const { cx } = this.host;
    if (isClass(cx.K, fn.parent) && is(fn, cx.K.Constructor)) return false;
    return isCall(cx.K, rewrap(cx.K, fn).parent) || usesOfFunction(cx, fn).every((use) => !callOf(cx, use));
  }

  private findParameters(types: readonly Node[], object: HeapObject): void {
    const { marks } = this.host;
    for (const name of [...namesIn(object), ...(this.parameterNames.get(object) ?? [])]) {
      marks.search(object, name, () => {
        const { cx } = this.host;
        for (const parameter of new Set(mentionsOf(cx, name).flatMap((mention) => this.parameterAt(mention) ?? []))) {
          const own = typesOfParameter(cx, parameter);
          const isAlike = own.includes(types[0] as Node) || types.includes(own[0] as Node);
          if (isAlike && (parameter.parent as { body?: Node }).body && this.isCalledFromOutside(parameter.parent))
            marks.add(parameter, { kind: "object", object });
        }
      });
    }
  }

  argumentsFor(fn: Node): Value[] {
    const { cx } = this.host;
    return parametersOf(cx, fn).map((parameter) => {
      const types = typesOfParameter(cx, parameter);
      const [type] = types;
      if (type && isClass(cx.K, type) && cx.compiler.isSource(type.getSourceFile().fileName))
        return objectValue(this.instancesOf(type));
      const object = this.objectFor(type ?? parameter, (written) => type && this.findParameters(types, written));
      this.parameterNames.set(
        object,
        (this.parameterNames.get(object) ?? new Set<string>()).add(nameOf(cx.K, parameter) ?? ""),
      );
      return objectValue(object);
    });
  }
}
