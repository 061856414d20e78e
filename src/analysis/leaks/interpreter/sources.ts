// Reads the values that a model's sources name.

import type { Node } from "../../compiler/compiler.js";
import { KEYS } from "../../flow/graph.js";
import type { Source } from "../../models/model.js";
import { idOf, type Context } from "../../program/context.js";
import { is, unwrap } from "../../syntax/syntax.js";
import type { Cell } from "../heap/heap.js";
import { ANY_ELEMENT, ANY_PROPERTY, nameIn, UNKNOWN_NAME } from "../heap/keys.js";
import { join, joinAll, NOTHING, objectValue, taintValue, type Value } from "../heap/values.js";
import { keyChoiceOf } from "../questions/names.js";
import { argumentAt, argumentsFrom } from "./arguments.js";
import { propertiesOf } from "./copies.js";
import type { Frame, Invocation } from "./frame.js";
import { elementsOf } from "./showing.js";

/** The text of an argument that can be only one string or number. */
export function literalKeyOf(cx: Context, argument: Node | undefined): string | undefined {
  const [only, other] = (argument && keyChoiceOf(cx, argument).names) ?? [];
  return other === undefined ? only : undefined;
}

export class Sources {
  result: Value | undefined;

  constructor(
    private readonly frame: Frame,
    private readonly call: Invocation,
    /** The function itself, as a value. */
    private readonly callee: Value = NOTHING,
  ) {}

  all(sources: readonly (Source | undefined)[]): Value {
    return joinAll(sources.flatMap((source) => source?.split(",") ?? []).map((source) => this.one(source)));
  }

  /** The properties of what a source names. A last `[1]` or `[^1]` chooses among them. */
  properties(source: Source): Cell[] {
    const [, base = source, step] = /^(.*)\.(\[.*\])$/.exec(source) ?? [];
    const value = this.all([base]);
    const keys = step === undefined ? undefined : this.keysIn(step);
    if (!keys) return this.propertiesIn(value);
    if (step?.includes("^")) return this.except(value, keys, "");
    return keys.map((path) => [path.split(".")[0] ?? path, this.readPath(value, path)]);
  }

  /** A package may take a string where it takes an object, so a string has every property here. */
  private propertiesIn(value: Value): Cell[] {
    const cells = propertiesOf(this.frame, value, this.call.site);
    return cells.length || !value.taints.length ? cells : [[UNKNOWN_NAME, taintValue(value.taints)]];
  }

  /** The properties but those at these paths. An object that loses one is copied. */
  private except(base: Value, paths: readonly string[], prefix: string): Cell[] {
    const { frame } = this;
    return this.propertiesIn(base)
      .filter(([key]) => !paths.includes(prefix + nameIn(key)))
      .map(([key, value]) => {
        const inside = `${prefix}${nameIn(key)}.`;
        if (!paths.some((path) => path.startsWith(inside))) return [key, value];
        const copy = frame.object("made", `except ${idOf(this.call.node)} ${inside}`);
        for (const [name, inner] of this.except(value, paths, inside)) frame.heap.addToCell(copy, name, inner);
        return [key, objectValue(copy)];
      });
  }

  private one(source: Source): Value {
    for (const choice of source.split("|")) {
      const [root = "", ...keys] = choice.split(".");
      const value = this.root(root);
      if (value) return keys.reduce((base, key) => this.step(base, key), value);
    }
    return NOTHING;
  }

  /** The keys that the arguments from an index on name, if they are all literals. */
  private keysIn(step: string): string[] | undefined {
    const { cx } = this.frame;
    const written = this.call.written?.slice(Number(step.replace(/\D/g, ""))) ?? [];
    const keys = written
      .map((argument) => unwrap(cx.K, argument))
      .flatMap((argument) => (is(argument, cx.K.ArrayLiteralExpression) ? Array.from(argument.elements) : argument))
      .map((key) => literalKeyOf(cx, key));
    return keys.length && keys.every((key) => key !== undefined) ? keys : undefined;
  }

  private read(base: Value, key: string): Value {
    return join(taintValue(base.taints), this.frame.heap.read(base, key));
  }

  private readPath(base: Value, path: string): Value {
    // An index in brackets is not told apart, so all that is there counts.
    const keys = path.split("[")[0]?.split(".") ?? [];
    return keys.reduce((value, key) => (key ? this.read(value, key) : value), base);
  }

  private where(base: Value, isWanted: (name: string) => boolean): Value {
    const cells = this.propertiesIn(base).filter(([key]) => nameIn(key) === UNKNOWN_NAME || isWanted(nameIn(key)));
    return joinAll(cells.map(([, value]) => value));
  }

  private step(base: Value, key: string): Value {
    const { heap } = this.frame;
    if (key === "#elements") return elementsOf(this.frame, base, this.call.site);
    if (key === KEYS) return joinAll(base.objects.map((object) => heap.stored(object, KEYS)));
    if (key === "*") return join(heap.read(base, ANY_PROPERTY), heap.read(base, ANY_ELEMENT));
    if (key.startsWith("!")) return this.where(base, (name) => name.toLowerCase() !== key.slice(1).toLowerCase());
    if (!key.startsWith("[")) return this.read(base, key);
    const keys = this.keysIn(key);
    if (key.includes("^") || !keys) return this.where(base, (name) => name !== KEYS && !keys?.includes(name));
    return joinAll(keys.map((path) => this.readPath(base, path)));
  }

  private root(name: string): Value | undefined {
    const { frame, call, callee } = this;
    if (name === "this") return call.receiver === NOTHING ? callee : call.receiver;
    if (name === "callee") return callee.objects.length ? callee : call.receiver;
    if (name === "outside") return objectValue(frame.program.outside);
    if (name === "result") return this.result;
    const index = parseInt(name);
    return name.endsWith("+") ? argumentsFrom(frame, call, index) : argumentAt(frame, call, index);
  }
}
