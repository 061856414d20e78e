// As much of the shell's grammar as tells which commands a script runs, and which of them can fail it.

export interface ShellCommand {
  readonly words: readonly string[];
  /** Whether it is sure to run, unless the script has failed, and its failure is the script's. */
  readonly isGate: boolean;
}

type Token = { readonly word: string } | { readonly operator: string };

/** A command or a group in parentheses, and the operator after it. */
interface Part {
  readonly words: string[];
  readonly group: ShellCommand[];
  next: string;
}

const TOKEN =
  /#[^\n]*|(?<redirection>(?:\d*|&)[<>]+&?[ \t]*[^\s&|;()]*)|(?<operator>&&|\|\||[&|;()\n])|(?<word>(?:"(?:[^"\\]|\\.)*"|'[^']*'|\$\([^)]*\)|\\.|[^\s&|;()<>])+)/gs;
const QUOTED = /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(\W)/gs;

function tokensOf(script: string): Token[] {
  const unquote = (_: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["\\])/g, "$1") ?? single ?? escaped ?? "";
  return Array.from(script.matchAll(TOKEN)).flatMap(({ groups: { operator, word } = {} }): Token[] => {
    if (word === "{" || word === "}") return [{ operator: word === "{" ? "(" : ")" }];
    if (operator) return [{ operator: operator === "\n" ? ";" : operator }];
    return word ? [{ word: word.replace(QUOTED, unquote) }] : [];
  });
}

function partsOf(tokens: Token[]): Part[] {
  const parts: Part[] = [];
  let part: Part = { words: [], group: [], next: "" };
  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if ("word" in token) part.words.push(token.word);
    else if (token.operator === ")") break;
    else if (token.operator === "(") part.group.push(...commandsOf(partsOf(tokens)));
    else if (part.words.length || part.group.length) {
      parts.push({ ...part, next: token.operator });
      part = { words: [], group: [], next: "" };
    }
  }
  return part.words.length || part.group.length ? [...parts, part] : parts;
}

function failsScript(parts: readonly Part[], index: number): boolean {
  const flags = parts.slice(0, index).flatMap(({ words }) => (words[0] === "set" ? words : []));
  const stopsAtErrors = flags.some((flag) => /^-\w*e/.test(flag));
  for (const [offset, { next }] of parts.slice(index).entries()) {
    const following = parts[index + offset + 1];
    if (next === "&" || (next === "|" && !offset && !flags.includes("pipefail"))) return false;
    if (next === "||") return following?.words[0] === "exit" && following.words[1] !== "0";
    if (next === ";") return !following || (stopsAtErrors && !offset);
  }
  return true;
}

function commandsOf(parts: readonly Part[]): ShellCommand[] {
  return parts.flatMap(({ words, group }, index) => {
    const isGate = parts[index - 1]?.next !== "||" && words[0] !== "!" && failsScript(parts, index);
    return (words.length ? [{ words, isGate: true }] : group).map((command) => ({
      words: command.words,
      isGate: isGate && command.isGate,
    }));
  });
}

export function parseScript(script: string): ShellCommand[] {
  return commandsOf(partsOf(tokensOf(script)));
}

/** The texts between a script's `&&`s. None if another operator joins its commands. */
export function chainOf(script: string): string[] | undefined {
  const commands: string[] = [];
  let [start, depth] = [0, 0];
  for (const { groups: { operator, word } = {}, index } of script.matchAll(TOKEN)) {
    if (operator === "(" || word === "{") depth++;
    else if (operator === ")" || word === "}") depth--;
    else if (operator && !depth) {
      if (operator !== "&&") return undefined;
      commands.push(script.slice(start, index).trim());
      start = index + operator.length;
    }
  }
  return [...commands, script.slice(start).trim()];
}
