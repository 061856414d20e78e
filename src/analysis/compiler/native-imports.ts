// The import graph on TypeScript 7. Fetching every tree only for this would cost more than the whole check, so the
// compiler's scanner finds the specifiers wherever it can do so without a parser.

import type * as ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type { Import } from "./compiler.js";
import { inBatches, type api, type Native } from "./native-client.js";

/** `undefined` where there is a slash, as only the parser can tell a division from a regular expression. */
function scanSpecifiers(
  { createScanner, LanguageVariant, SyntaxKind: K }: typeof ast,
  text: string,
): string[] | undefined {
  const scanner = createScanner(true, LanguageVariant.Standard, text);
  const specifiers: string[] = [];
  /** For each open brace, whether it is a template's. */
  const braces: boolean[] = [];
  let isSpecifierNext = false;
  for (let token = scanner.scan(); token !== K.EndOfFile; token = scanner.scan()) {
    if (token === K.SlashToken || token === K.SlashEqualsToken) return undefined;
    if (token === K.CloseBraceToken && braces.pop()) token = scanner.reScanTemplateToken(false);
    if (token === K.OpenBraceToken || token === K.TemplateHead || token === K.TemplateMiddle)
      braces.push(token !== K.OpenBraceToken);
    if (isSpecifierNext && (token === K.StringLiteral || token === K.NoSubstitutionTemplateLiteral))
      specifiers.push(scanner.getTokenValue());
    if (token === K.OpenParenToken) continue;
    isSpecifierNext =
      token === K.FromKeyword || token === K.ImportKeyword || token === K.RequireKeyword || token === K.DeferKeyword;
  }
  return specifiers;
}

function specifiersOf(
  native: Native,
  program: api.Program,
  fileName: string,
  readText: (name: string) => string,
): string[] {
  // JSX text is no tokens, and JavaScript also imports in its comments.
  const scanned = /\.[cm]?ts$/.test(fileName) ? scanSpecifiers(native.ast, readText(fileName)) : undefined;
  return (
    scanned ?? Array.from(program.getSourceFile(fileName)?.imports ?? [], (node) => (node as ast.StringLiteral).text)
  );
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
  let questions = missing.flatMap((importer) =>
    Array.from(new Set(specifiersOf(native, program, importer, readText)), (specifier) => ({ importer, specifier })),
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
