import { secretLiteralsIn } from "../analysis/session/secret-literals.js";
import { COMPILER_NAME, relevantFiles, type Problem, type Project } from "../workspace/project.js";

/** A shorter text is masked only between its quotes; bare, it would match ordinary words. */
const DISTINCTIVE_LENGTH = 8;
const PIN = /^\d[\d_]{3,}$/;

/** Keeps the literals that secrets are made from out of everything that is printed. */
export class Redactor {
  private readonly values = new Set<string>();
  private readonly spellings = new Set<string>();

  learn(project: Project): void {
    for (const literal of relevantFiles(project).flatMap((file) => secretLiteralsIn(project.cx, file))) {
      const { text } = literal;
      this.values.add(text);
      const written = literal
        .getText()
        .split(/\r?\n/)
        .filter((line) => PIN.test(line) || /[^\d\s]/.test(line));
      const bare = text.split(/\r?\n/).filter((line) => line.length >= DISTINCTIVE_LENGTH || PIN.test(line));
      for (const spelling of [...written, ...bare]) if (spelling.length > 2) this.spellings.add(spelling);
    }
  }

  /** Masks with as many stars as there were characters, so that columns stay true. */
  text(text: string): string {
    const longestFirst = [...this.spellings]
      .filter((spelling) => text.includes(spelling))
      .sort((a, b) => b.length - a.length);
    return longestFirst.reduce((masked, spelling) => masked.replaceAll(spelling, "*".repeat(spelling.length)), text);
  }

  /** TypeScript prints literal types with its own escapes, and cuts long ones short. */
  private compilerMessage(message: string): string {
    const printed = Array.from(this.values, (value) => JSON.stringify(value).slice(1, -1));
    const isSecret = (content: string, isCut: boolean): boolean =>
      printed.some((value) => (isCut ? value.startsWith(content) : value === content));
    const masked = message.replace(/"((?:[^"\\]|\\.)+?)("|\.\.\.')/g, (whole, content: string, end: string) =>
      isSecret(content, end !== '"') ? `"[REDACTED]${end}` : whole,
    );
    return this.text(masked);
  }

  /** Our own messages quote no literals to begin with. */
  problem(problem: Problem): Problem {
    if (problem.name !== COMPILER_NAME) return problem;
    const related = problem.related.map((part) => ({ ...part, message: this.compilerMessage(part.message) }));
    return { ...problem, message: this.compilerMessage(problem.message), related };
  }
}
