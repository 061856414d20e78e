import { readFileSync } from "node:fs";

/** What a section of docs/setup.md prints: its commands, and its files, each named by its first line. */
export function documented(heading: string) {
  const sections = readFileSync("docs/setup.md", "utf8").split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`docs/setup.md has no section "${heading}".`);
  const blocksOf = (language: string) =>
    Array.from(section.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm")), ([, code]) => code);
  const lines = blocksOf("sh").flatMap((code) => code.trim().split("\n"));
  return {
    files: Object.fromEntries(blocksOf("js").map((code) => [code.slice("// ".length, code.indexOf("\n")), code])),
    installs: lines.filter((line) => line.startsWith("npm install")),
    commands: lines.filter((line) => !line.startsWith("npm install")),
  };
}
