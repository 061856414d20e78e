// Random programs of branches, loops, jumps, moves and reassignments, and an oracle that runs their every path.

import type { Random } from "./random.js";

export type Statement =
  | { kind: "move" | "look" | "renew"; key: number; id: number }
  | { kind: "if" | "catch" | "finally"; first: Statement[]; second: Statement[] }
  | { kind: "while" | "loop" | "do" | "block"; label: string; body: Statement[] }
  | { kind: "switch"; label: string; cases: Statement[][] }
  | { kind: "break" | "continue"; label: string }
  | { kind: "return" | "throw" };

export const KEY_COUNT = 3;

/** With `isPortable`, only control flow that Rust has too. */
export function generateProgram(random: Random, isPortable = false) {
  let count = 0;
  const list = (depth: number, labels: string[]) =>
    Array.from({ length: 1 + random.below(3) }, () => statement(depth, labels));
  const statement = (depth: number, labels: string[]): Statement => {
    const nested = [
      "if",
      "if",
      "while",
      "loop",
      "do",
      "block",
      ...(isPortable ? [] : (["switch", "catch", "finally"] as const)),
    ] as const;
    const kind = random.pick(["move", "move", "look", "renew", "renew", "jump", ...(depth < 3 ? nested : [])] as const);
    if (kind === "move" || kind === "look" || kind === "renew")
      return { kind, key: random.below(KEY_COUNT), id: count++ };
    if (kind === "jump") {
      const label = random.pick([...labels, ...labels, ""]);
      if (!label) return { kind: random.pick(["return", "throw"] as const) };
      return { kind: label.startsWith("loop") ? random.pick(["break", "continue"] as const) : "break", label };
    }
    if (kind === "if" || kind === "catch" || kind === "finally")
      return { kind, first: list(depth + 1, labels), second: list(depth + 1, labels) };
    const label = `${kind === "block" || kind === "switch" ? "block" : "loop"}${count++}`;
    const inner = () => list(depth + 1, [...labels, label]);
    return kind === "switch" ? { kind, label, cases: [inner(), inner()] } : { kind, label, body: inner() };
  };
  return [...list(0, []), ...list(1, [])];
}

export const TYPESCRIPT_PRELUDE = `import type { Secret } from "secretally";
type Key = Secret<string, 1>;
declare function hand(key: Key): void;
declare function look(key: unknown): void;
declare function fresh(): Key;
declare function flip(): boolean;
declare function pick(): number;
`;

/** Each use stands on its own line, marked with its id. */
function toTypeScript(statements: Statement[]): string {
  const block = (body: Statement[]) => `{\n${toTypeScript(body)}}`;
  const print = (s: Statement) => {
    switch (s.kind) {
      case "move":
      case "look":
        return `${s.kind === "move" ? "hand" : "look"}(k${s.key}); // ${s.id}`;
      case "renew":
        return `k${s.key} = fresh();`;
      case "if":
        return `if (flip()) ${block(s.first)} else ${block(s.second)}`;
      case "catch":
      case "finally":
        return `try { flip(); ${block(s.first)} } ${s.kind} ${block(s.second)}`;
      case "while":
      case "loop":
        return `${s.label}: while (${s.kind === "loop" ? "true" : "flip()"}) ${block(s.body)}`;
      case "do":
        return `${s.label}: do ${block(s.body)} while (flip());`;
      case "block":
        return `${s.label}: ${block(s.body)}`;
      case "switch":
        return `${s.label}: switch (pick()) { ${s.cases.map((body, index) => `case ${index}: ${block(body)}`).join(" ")} }`;
      case "break":
      case "continue":
        return `${s.kind} ${s.label};`;
      case "return":
        return "return;";
      case "throw":
        return "throw 0;";
    }
  };
  return statements.map((s) => `${print(s)}\n`).join("");
}

/** How a run ended, and which keys were gone then, as a bit each. */
type Ending = [how: string, gone: number];

/** The ids of the uses that find their key gone on some path. Every call may throw. */
export function runEveryPath(program: Statement[]) {
  const faults = new Set<number>();
  const unique = (endings: Ending[]) => [...new Map(endings.map((ending) => [ending.join(), ending])).values()];
  const andThen = (endings: Ending[], how: string, next: (gone: number) => Ending[]) =>
    unique(endings.flatMap((ending) => (ending[0] === how ? next(ending[1]) : [ending])));
  const normally = (gone: number): Ending[] => [["normal", gone]];
  const call = (gone: number): Ending[] => [
    ["normal", gone],
    ["throw", gone],
  ];
  const runAll = (statements: Statement[], start: number) =>
    statements.reduce((endings, s) => andThen(endings, "normal", (gone) => runOne(s, gone)), normally(start));

  const runLoop = ({ kind, label, body }: Extract<Statement, { body: unknown }>, start: number) => {
    const turns = new Set([start]);
    const endings = kind === "while" ? call(start) : [];
    for (const gone of turns) {
      for (const [how, after] of runAll(body, gone)) {
        const goesOn = how === "normal" || how === `continue ${label}`;
        if (goesOn) turns.add(after);
        endings.push(...(!goesOn ? [[how, after] as Ending] : kind === "loop" ? [] : call(after)));
      }
    }
    return endings;
  };

  const runOne = (s: Statement, gone: number): Ending[] => {
    switch (s.kind) {
      case "move":
      case "look":
        if (gone & (1 << s.key)) faults.add(s.id);
        return call(s.kind === "move" ? gone | (1 << s.key) : gone);
      case "renew":
        return andThen(call(gone), "normal", () => normally(gone & ~(1 << s.key)));
      case "if":
        return andThen(call(gone), "normal", () => [...runAll(s.first, gone), ...runAll(s.second, gone)]);
      case "catch":
        return andThen([["throw", gone], ...runAll(s.first, gone)], "throw", (state) => runAll(s.second, state));
      case "finally":
        return [["throw", gone] as Ending, ...runAll(s.first, gone)].flatMap(([how, state]) =>
          andThen(runAll(s.second, state), "normal", (after) => [[how, after]]),
        );
      case "while":
      case "loop":
      case "do":
        return andThen(runLoop(s, gone), `break ${s.label}`, normally);
      case "block":
        return andThen(runAll(s.body, gone), `break ${s.label}`, normally);
      case "switch":
        return andThen(
          [...call(gone), ...s.cases.flatMap((_, index) => runAll(s.cases.slice(index).flat(), gone))],
          `break ${s.label}`,
          normally,
        );
      case "break":
      case "continue":
        return [[`${s.kind} ${s.label}`, gone]];
      case "return":
      case "throw":
        return [[s.kind, gone]];
    }
  };
  runAll(program, 0);
  return faults;
}

export function toTypeScriptFile(program: Statement[], name: string) {
  const parameters = Array.from({ length: KEY_COUNT }, (_, key) => `k${key}: Key`).join(", ");
  return `export function ${name}(${parameters}) {\n${toTypeScript(program)}}\n`;
}
