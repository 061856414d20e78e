import { relative } from "node:path";
import type { ESLint } from "eslint";
import type { Project } from "./project.js";

export function eslintConfig(...extra: string[]) {
  return `import secretally from "secretally/eslint";
import tseslint from "typescript-eslint";
export default [{ ignores: ["*.js"] }, { files: ["**/*.{ts,tsx}"], languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } } }, ${extra.join(", ") || "secretally.configs.recommended"}];`;
}

export async function lint(project: Project, args: string[] = [], config = eslintConfig()) {
  project.write({ "eslint.config.js": config });
  const { status, stdout, stderr } = await project.node(project.bin("eslint"), "--format", "json", ...args);
  if (status > 1) throw new Error(stderr);
  return (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: relative(project.root, filePath), code: 0 })),
  );
}
