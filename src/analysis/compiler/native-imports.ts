// The import graph on TypeScript 7. Fetching every tree only for this would cost more than the whole check, so the
// compiler's scanner finds the specifiers wherever it can do so without a parser.

import type * as ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type { Import } from "./compiler.js";
import { inBatches, type api, type Native } from "./native-client.js";

/**
 * Reads the tokens after each word that may lead to a specifier; scanning whole files would take as long as checking
 * them. One that stands in a comment or a string does no harm, as the compiler resolves only the real ones.
 */
function scanSpecifiers({ SyntaxKind: K }: typeof ast, scanner: ast.Scanner, text: string): string[] {
  const specifiers: string[] = [];
  scanner.setText(text);
  for (const word of ["from", "import", "require"]) {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      scanner.resetTokenState(at + word.length);
      let token = scanner.scan();
      if (token === K.DotToken && scanner.scan() === K.DeferKeyword) token = scanner.scan();
      if (token === K.OpenParenToken) token = scanner.scan();
      if (token === K.StringLiteral || token === K.NoSubstitutionTemplateLiteral)
        specifiers.push(scanner.getTokenValue());
    }
  }
  return specifiers;
}

/** Adds the imports of every file that `imports` lacks, resolved in one batch. */
export function addImports(
  native: Native,
  program: api.Program,
  fileNames: readonly string[],
  readText: (fileName: string) => string,
  imports: Map<string, Import[]>,
): void {
  const { client, sync } = native;
  const missing = fileNames.filter((fileName) => !imports.has(fileName));
  const graph = new Map(missing.map((fileName): [string, Import[]] => [fileName, []]));
  const scanner = native.ast.createScanner(true, native.ast.LanguageVariant.Standard, "");
  // JSX imports its runtime without a word, and JavaScript may spell `require` with escapes.
  const specifiersOf = (fileName: string): string[] =>
    /\.[cm]?ts$/.test(fileName)
      ? scanSpecifiers(native.ast, scanner, readText(fileName))
      : Array.from(program.getSourceFile(fileName)?.imports ?? [], (node) => (node as ast.StringLiteral).text);
  let questions = missing.flatMap((importer) =>
    Array.from(new Set(specifiersOf(importer)), (specifier) => ({ importer, specifier })),
  );
  // A file can reach one specifier both by `import` and by `require`, and get another file each way.
  for (const modes of [[sync.ModuleKind.ESNext, sync.ModuleKind.CommonJS], [sync.ModuleKind.None]]) {
    const asked = questions.flatMap((question) => modes.map((mode) => ({ question, mode })));
    const answers = inBatches(asked, (part) =>
      client.batch(
        ...part.map(({ question, mode }) => program.getResolvedModule.gen(question.importer, question.specifier, mode)),
      ),
    );
    const open = new Set(questions);
    asked.forEach(({ question }, index) => {
      const resolved = answers[index]?.resolvedFileName;
      if (!resolved) return;
      open.delete(question);
      // A second copy of a package, or a referenced project's output, stands for another file.
      const fileName =
        graph.has(resolved) || imports.has(resolved)
          ? resolved
          : (program.getSourceFile(resolved)?.fileName ?? resolved);
      graph.get(question.importer)?.push({ specifier: question.specifier, fileName });
    });
    questions = [...open];
  }
  for (const [fileName, list] of graph) imports.set(fileName, list);
}
