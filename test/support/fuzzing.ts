import type * as Descriptions from "../../src/analysis/session/descriptions.js";
import { FIXTURES, fixtureProject } from "./fixtures.js";
import { loadBuilt, opener } from "./in-process.js";
import { Random } from "./random.js";

const DEBRIS = [
  "(",
  ")",
  "{",
  "}",
  "[",
  "]",
  "<",
  ">",
  ".",
  "?.",
  "...",
  ",",
  "=>",
  "=",
  "`${",
  '"',
  "!",
  "@",
  "#",
  "await ",
  "yield ",
  "new ",
  "class ",
  "async ",
  "function ",
  "try ",
  "case ",
  "break x",
  "this",
  "super",
  " as ",
  "import(",
  "using ",
];

/** One slip of the kind that an editor sees while somebody types. */
function mutate(text: string, random: Random) {
  const tokens = text.match(/\w+|\s+|./g) ?? [];
  const [at, other] = [random.below(tokens.length), random.below(tokens.length)];
  const edits = [
    () => tokens.splice(at, 1 + random.below(6)),
    () => tokens.splice(at, 0, random.pick(DEBRIS)),
    () => tokens.splice(at, 1, tokens[other]),
    () => tokens.splice(at, 0, ...tokens.slice(other, other + random.below(30))),
    () => tokens.splice(Math.max(at, other)),
  ];
  random.pick(edits)();
  return tokens.join("");
}

export function mutatedFixture(random: Random) {
  const name = random.pick(Object.keys(FIXTURES));
  let text = FIXTURES[name];
  for (let slips = 1 + random.below(6); slips > 0; slips--) text = mutate(text, random);
  return { name, text };
}

/** Analyses mutated fixtures, and asks for their fixes, hints and hovers. Gives the programs that failed. */
export function fuzz(seed: number, count: number) {
  const project = fixtureProject();
  const open = opener(project);
  const { hintsIn, hoverText } = loadBuilt<typeof Descriptions>(project, "session/descriptions.js");
  const random = new Random(seed);
  const result = { failures: [] as { name: string; text: string; cause: string }[], diagnostics: 0, slowest: 0 };
  for (let round = 0; round < count; round++) {
    const { name, text } = mutatedFixture(random);
    const start = performance.now();
    try {
      const { cx, files, analyse } = open({ [project.path(name)]: text }, [project.path(name)]);
      const diagnostics = analyse();
      for (const diagnostic of diagnostics) diagnostic.fixes();
      hintsIn(cx, files[0], { start: 0, end: text.length });
      hoverText(cx, files[0], random.below(text.length));
      result.diagnostics += diagnostics.length;
      const failure = diagnostics.find((diagnostic) => diagnostic.name === "analysis-failed");
      if (failure) result.failures.push({ name, text, cause: failure.message });
    } catch (error) {
      result.failures.push({ name, text, cause: (error as Error).stack ?? "" });
    }
    result.slowest = Math.max(result.slowest, performance.now() - start);
  }
  return result;
}
