import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { COMPILER_NAME, type Problem } from "../../workspace/project.js";

export interface RuleText {
  readonly summary: string;
  readonly description: string;
  /** Markdown. */
  readonly page: string;
}

/** A diagnostic is described once, on its page in the package's docs. */
export function describeRule({ name, code }: Pick<Problem, "name" | "code">): RuleText {
  if (name === COMPILER_NAME) {
    const summary = `TypeScript's own diagnostic TS${code}.`;
    return { summary, description: `${summary} \`tsc\` reports it too.`, page: summary };
  }
  // The build puts the whole command line into dist/cli/main.js.
  const path = join(__dirname, "../../docs/diagnostics", `${name}.md`);
  // Tools that prune node_modules remove docs.
  if (!existsSync(path)) return { summary: `secretally's ${name} diagnostic.`, description: name, page: name };
  // Its links lead to neighbouring files, which a reader of the report does not have.
  const page = readFileSync(path, "utf8").replace(/\[([^\]\n]+)\]\([^)\s]*\.md[^)\s]*\)/g, "$1");
  const description = (page.split(/\r?\n\r?\n/)[1] ?? name).replace(/\s+/g, " ");
  const summary = /^.*?(?=[.:](?: |$))/.exec(description)?.[0] ?? description;
  return { summary: `${summary}.`, description, page };
}
