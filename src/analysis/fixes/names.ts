import type { SourceFile } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { is, walk } from "../syntax/syntax.js";

const identifiersIn = memoized(({ K }, file: SourceFile): Set<string> => {
  const names = new Set<string>();
  walk(file, (node) => !is(node, K.Identifier) || !names.add(node.text));
  return names;
});

/** `wanted`, with a number after `separator` if the file already uses that name. */
export function freeName(cx: Context, file: SourceFile, wanted: string, separator = ""): string {
  let name = wanted;
  for (let suffix = 1; identifiersIn(cx, file).has(name); suffix++) name = `${wanted}${separator}${suffix}`;
  return name;
}
