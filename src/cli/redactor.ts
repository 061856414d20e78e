import { spanOf } from "../analysis/findings/findings.js";
import { secretLiteralsIn } from "../analysis/session/secret-literals.js";
import { COMPILER_NAME, relevantFiles, type Location, type Problem, type Project } from "../workspace/project.js";
import { readTextFile } from "../workspace/tsconfig/text.js";

/** A shorter text is masked only between its quotes; bare, it would match ordinary words. */
const DISTINCTIVE_LENGTH = 8;
const PIN = /^\d[\d_]{3,}$/;
const NUMBER = /\b(?:0x[\da-f]+|\d+(?:\.\d+)?)n?\b/gi;
/** Numbers in a list, as in an array, a tuple type or a union. */
const NUMBERS = new RegExp(`${NUMBER.source}(?:\\s*[,|]\\s*-?${NUMBER.source})*`, "gi");

const stars = (text: string): string => text.replace(/[^\r\n\u2028\u2029]/g, "*");
const linesIn = (text: string): string[] => text.split(/\r\n|[\r\n\u2028\u2029]/);

/** Keeps the literals that secrets are made from out of everything that is printed. */
export class Redactor {
  private readonly values = new Set<string>();
  private readonly spellings = new Set<string>();
  /** For each file that has such literals: its text as the compiler read it, and the end of each by its start. */
  private readonly files = new Map<string, { text: string; ends: Map<number, number> }>();
  private readonly lines = new Map<string, { masked: string[]; original: string[] }>();

  learn(project: Project): void {
    for (const literal of relevantFiles(project).flatMap((file) => secretLiteralsIn(project.cx, file))) {
      const { text } = literal;
      const { file, start, end } = spanOf(literal);
      const places = this.files.get(file.fileName) ?? { text: file.text, ends: new Map<number, number>() };
      this.files.set(file.fileName, places);
      places.ends.set(start, end);
      this.values.add(text);
      const written = linesIn(file.text.slice(start, end)).filter((line) => PIN.test(line) || /[^\d\s]/.test(line));
      const bare = linesIn(text).filter((line) => line.length >= DISTINCTIVE_LENGTH || PIN.test(line));
      for (const spelling of [...written, ...bare]) if (spelling.length > 2) this.spellings.add(spelling);
    }
  }

  /** Masks with as many stars as there were characters, so that columns stay true. */
  text(text: string): string {
    const longestFirst = [...this.spellings]
      .filter((spelling) => text.includes(spelling))
      .sort((a, b) => b.length - a.length);
    const mask = (masked: string, spelling: string): string => masked.replaceAll(spelling, stars(spelling));
    return longestFirst.reduce(mask, this.numbers(text, 3));
  }

  /** A line of a file. A literal is masked where it stands however short it is, and elsewhere if it is distinctive. */
  line(path: string, line: number): string {
    return this.text(this.linesOf(path).masked[line - 1] ?? "");
  }

  /** Our own messages quote no literals to begin with. */
  problem(problem: Problem): Problem {
    if (problem.name !== COMPILER_NAME) return problem;
    const related = problem.related.map((part) => ({ ...part, message: this.compilerMessage(part) }));
    return { ...problem, message: this.compilerMessage(problem), related };
  }

  private linesOf(path: string): { masked: string[]; original: string[] } {
    let lines = this.lines.get(path);
    if (lines) return lines;
    const { text, ends } = this.files.get(path) ?? { text: readTextFile(path).text, ends: new Map<number, number>() };
    let masked = "";
    for (const [start, end] of [...ends].sort(([a], [b]) => a - b))
      masked += text.slice(masked.length, start) + stars(text.slice(start, end));
    this.lines.set(path, (lines = { masked: linesIn(masked + text.slice(masked.length)), original: linesIn(text) }));
    return lines;
  }

  /** Masks each list of at least `count` numbers that are all from secrets, in either base. */
  private numbers(text: string, count: number): string {
    const isSecret = (number: string): boolean => this.values.has(number) || this.values.has(String(Number(number)));
    return text.replace(NUMBERS, (list) => {
      const numbers = list.match(NUMBER) ?? [];
      return numbers.length >= count && numbers.every(isSecret) ? list.replace(NUMBER, stars) : list;
    });
  }

  /** TypeScript prints literal types with its own escapes, and cuts long ones short. */
  private compilerMessage({ path, line, message }: Location & { readonly message: string }): string {
    const printed = Array.from(this.values, (value) => JSON.stringify(value).slice(1, -1));
    const isSecret = (content: string, isCut: boolean): boolean =>
      printed.some((value) => (isCut ? value.startsWith(content) : value === content));
    const masked = message.replace(/"((?:[^"\\]|\\.)+?)("|\.\.\.')/g, (whole, content: string, end: string) =>
      isSecret(content, end !== '"') ? `"[REDACTED]${end}` : whole,
    );
    const lines = this.files.has(path) ? this.linesOf(path) : undefined;
    const isAtLiteral = lines?.masked[line - 1] !== lines?.original[line - 1];
    return this.text(this.numbers(masked, isAtLiteral ? 1 : 2));
  }
}
