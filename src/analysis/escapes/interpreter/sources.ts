// Reads the values that a model's sources name.

import type { Node } from "../../compiler/compiler.js";
import { KEYS } from "../../flow/graph.js";
import type { Source } from "../../models/model.js";
import { idOf, type Context } from "../../program/context.js";
import { is, unwrap } from "../../syntax/syntax.js";
import type { Heap } from "../heap/heap.js";
import { ANY_KEY, CLEAN, join, joinAll, secretValue, valueOf, type Value } from "../heap/values.js";
import type { Invocation } from "./frame.js";

/** The text of an argument that can be only one string or number. */
export function literalKeyOf({ compiler }: Context, argument: Node | undefined): string | undefined {
  const value = argument && compiler.literalOf(compiler.typeAt(argument));
  return value === undefined ? undefined : String(value);
}

/** A value's properties by key. Under `*` is what has no known key, such as the parts of a secret. */
export function propertiesOf(heap: Heap, value: Value): [key: string, value: Value][] {
  const properties: [string, Value][] = [[ANY_KEY, secretValue(value.secret)]];
  for (const thing of value.things) {
    properties.push(...heap.cells(thing));
    if (thing.kind === "input") properties.push([ANY_KEY, valueOf(heap.child(thing, ANY_KEY))]);
    if (thing.kind !== "holder") continue;
    if (thing.parts.isText) properties.push([ANY_KEY, valueOf(thing)]);
    // A copy takes what printing would show.
    for (const [key, parts] of thing.parts.prints ? thing.parts.fields : [])
      properties.push([key, heap.holder({ ...thing, parts })]);
  }
  return properties;
}

export class Sources {
  result: Value | undefined;
  pair: Value | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly call: Invocation,
  ) {}

  all(sources: readonly (Source | undefined)[]): Value {
    return joinAll(sources.flatMap((source) => source?.split(",") ?? []).map((source) => this.one(source)));
  }

  /** The properties of what a source names. A last `[1]` or `[^1]` chooses among them. */
  properties(source: Source): [key: string, value: Value][] {
    const [, base = source, step] = /^(.*)\.(\[.*\])$/.exec(source) ?? [];
    const value = this.all([base]);
    const keys = step === undefined ? undefined : this.keysIn(step);
    if (!keys) return propertiesOf(this.heap, value);
    if (step?.includes("^")) return this.except(value, keys, "");
    return keys.map((path) => [path.split(".")[0] ?? path, this.readPath(value, path)]);
  }

  /** The properties but those at these paths. An object that loses one is copied. */
  private except(base: Value, paths: readonly string[], prefix: string): [key: string, value: Value][] {
    const { heap } = this;
    return propertiesOf(heap, base)
      .filter(([key]) => !paths.includes(prefix + key))
      .map(([key, value]) => {
        if (!paths.some((path) => path.startsWith(`${prefix}${key}.`))) return [key, value];
        const copy = heap.fresh(`except ${idOf(this.call.node)} ${prefix}${key}`);
        for (const [name, inner] of this.except(value, paths, `${prefix}${key}.`)) heap.addToCell(copy, name, inner);
        return [key, valueOf(copy)];
      });
  }

  private one(source: Source): Value {
    for (const choice of source.split("|")) {
      const [root = "", ...keys] = choice.split(".");
      const value = this.root(root);
      if (value) return keys.reduce((base, key) => this.step(base, key), value);
    }
    return CLEAN;
  }

  /** The keys that the arguments from an index on name, if they are all literals. */
  private keysIn(step: string): string[] | undefined {
    const { cx } = this.heap;
    const written = this.call.written?.slice(Number(step.replace(/\D/g, ""))) ?? [];
    const keys = written
      .map((argument) => unwrap(cx.K, argument))
      .flatMap((argument) => (is(argument, cx.K.ArrayLiteralExpression) ? Array.from(argument.elements) : argument))
      .map((key) => literalKeyOf(cx, key));
    return keys.length && keys.every((key) => key !== undefined) ? keys : undefined;
  }

  private readPath(base: Value, path: string): Value {
    // An index in brackets is not told apart, so all that is there counts.
    const keys = path.split("[")[0]?.split(".") ?? [];
    return keys.reduce((value, key) => (key ? this.heap.read(value, key) : value), base);
  }

  private where(base: Value, isWanted: (key: string) => boolean): Value {
    return joinAll(
      propertiesOf(this.heap, base).flatMap(([key, value]) => (key === ANY_KEY || isWanted(key) ? value : [])),
    );
  }

  private step(base: Value, key: string): Value {
    if (key === "#elements") return this.where(base, (name) => /^\d+$/.test(name));
    if (key.startsWith("!")) return this.where(base, (name) => name.toLowerCase() !== key.slice(1).toLowerCase());
    if (!key.startsWith("[")) return this.heap.read(base, key);
    const keys = this.keysIn(key);
    if (key.includes("^") || !keys) return this.where(base, (name) => name !== KEYS && !keys?.includes(name));
    return joinAll(keys.map((path) => this.readPath(base, path)));
  }

  private root(name: string): Value | undefined {
    const { receiver, callee, args, rest } = this.call;
    if (name === "this") return receiver === CLEAN ? callee : receiver;
    if (name === "callee") return callee.things.length ? callee : receiver;
    if (name === "outside") return valueOf(this.heap.input("outside"));
    if (name === "result" || name === "pair") return this[name];
    const index = parseInt(name);
    return name.endsWith("+") ? join(joinAll(args.slice(index)), rest ?? CLEAN) : (args[index] ?? rest);
  }
}
