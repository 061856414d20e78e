// TypeScript 7 reads a referenced project from source, but says that an import of it resolves to its output. The
// analysis finds the files that have secrets along imports, so it must be told the source.

import type { Compiler, Import, Node } from "../../analysis/compiler/compiler.js";
import { isDeclarationPath } from "../../analysis/compiler/paths.js";

type Specifier = Node & { readonly text: string };

export function withSourcesOfReferences(compiler: Compiler): Compiler {
  const inProgram = new Set(compiler.fileNames());
  const sources = new Map<string, string>();
  const redirect = (importer: string, { specifier, fileName }: Import): Import => {
    if (!sources.has(fileName)) {
      const { imports = [] } = (compiler.sourceFile(importer) ?? {}) as { imports?: readonly Specifier[] };
      const node = imports.find(({ text }) => text === specifier);
      const symbol = node && compiler.symbolAt(node);
      const source = symbol && compiler.declaringFileOf(symbol);
      if (source) sources.set(fileName, source);
    }
    return { specifier, fileName: sources.get(fileName) ?? fileName };
  };
  const isOutput = ({ fileName }: Import): boolean => !inProgram.has(fileName) && isDeclarationPath(fileName);
  return {
    ...compiler,
    importsOf(importer) {
      const imports = compiler.importsOf(importer);
      return imports.some(isOutput)
        ? imports.map((link) => (isOutput(link) ? redirect(importer, link) : link))
        : imports;
    },
  };
}
