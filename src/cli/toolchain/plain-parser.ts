import { dirname, resolve } from "node:path";
import { getNodeValue } from "jsonc-parser";
import { CannotRun } from "../../workspace/errors.js";
import type { ConfigParser } from "../../workspace/tsconfig/parser.js";
import { displayPath, isFile } from "../../workspace/tsconfig/read.js";
import { syntaxErrorsIn, treeOf } from "../../workspace/tsconfig/tree.js";

/** Serves before TypeScript is installed. It follows plain paths, and does not guess what a package's name means. */
export function plainParser(whyNoCompiler: CannotRun): ConfigParser {
  const from = (path: string, relative: string): string => resolve(dirname(path), relative.replaceAll("\\", "/"));
  return {
    toJson(_, text) {
      const tree = treeOf(text);
      return { json: tree ? (getNodeValue(tree) as unknown) : {}, error: syntaxErrorsIn(text)[0] };
    },
    interpret(path, { references = [] }) {
      const projectReferences = (references as { path: string }[]).map((target) => ({ path: from(path, target.path) }));
      return { fileNames: [], options: {}, projectReferences };
    },
    findBase(path, name) {
      if (/^\.\.?[\\/]/.test(name)) return [from(path, name), `${from(path, name)}.json`].find(isFile);
      throw new CannotRun(
        `${displayPath(path)} extends "${name}", which only TypeScript can find. ${whyNoCompiler.message}`,
      );
    },
  };
}
