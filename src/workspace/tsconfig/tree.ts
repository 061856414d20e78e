// Where things stand in a tsconfig's text.

import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";

const OTHER_SPACE = /[\v\f\u0085\u00A0\u1680\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF]/g;

/** The text with a plain space for each other one that TypeScript allows. Offsets stay true. */
export function withPlainSpaces(text: string): string {
  return text.replace(OTHER_SPACE, " ");
}

/** Missing where the text is empty. */
export function treeOf(text: string, errors: ParseError[] = []): Node | undefined {
  return parseTree(withPlainSpaces(text), errors, { allowTrailingComma: true, allowEmptyContent: true });
}

export function syntaxErrorsIn(text: string): { offset: number; message: string }[] {
  const errors: ParseError[] = [];
  treeOf(text, errors);
  return errors.map(({ offset, error }) => ({ offset, message: printParseErrorCode(error) }));
}

/** The values of a key, which an object may have several times. The last counts. */
export function valuesAt(object: Node | undefined, key: string): Node[] {
  const properties = object?.type === "object" ? (object.children ?? []) : [];
  return properties.flatMap(({ children: [name, value] = [] }) => (name?.value === key && value ? value : []));
}

/** TypeScript merges several `compilerOptions`, key by key. */
export function pluginsIn(tree: Node | undefined): Node | undefined {
  return valuesAt(tree, "compilerOptions")
    .flatMap((options) => valuesAt(options, "plugins"))
    .at(-1);
}
