import { expect, test } from "vitest";
import { parseDiagnostics, Project, tsconfig } from "../support/project.js";
import { Random } from "../support/random.js";

const NAMED = Array.from({ length: 13 }, (_, exponent) => `N${2 ** exponent}`);
const HEADER = `import type { ${NAMED.join(", ")}, N0, Sum, Twice, UInt, UTerm, B0, B1, Zero, One, Two, Term } from "secretally";\n`;

const power = (value: number): string => (value > 4096 ? `Twice<${power(value / 2)}>` : `N${value}`);
const partsOf = (n: number) =>
  [...n.toString(2)].flatMap((bit, index, all) => (bit === "1" ? power(2 ** (all.length - 1 - index)) : []));
const sumOf = (parts: string[]) => parts.reduce((sum, part) => `Sum<${sum}, ${part}>`);
const canonical = (n: number) => (n ? sumOf(partsOf(n)) : "N0");
const binary = (digits: string) => [...digits].reduce((higher, bit) => `UInt<${higher}, B${bit}>`, "UTerm");
const ternary = (digits: string) =>
  [...digits].reduce((higher, digit) => `${["Zero", "One", "Two"][Number(digit)]}<${higher}>`, "Term");

async function diagnose(cases: [spelling: string, value: number][]) {
  const text =
    HEADER +
    cases
      .map(
        ([spelling, value], index) =>
          `declare const n${index}: ${spelling}; type T${index} = Is<${value}, typeof n${index}>;`,
      )
      .join("\n");
  const project = new Project({
    "main.ts": `${text}\ntype Is<A, B extends A> = B;`,
    "tsconfig.json": tsconfig({ noEmit: true, types: [] }),
  });
  const { status, stdout } = await project.tspc();
  return { status, rows: parseDiagnostics(stdout) };
}

test("each number up to 20,000 has an accepted spelling that evaluates to it", async () => {
  const sums = Array.from({ length: 20_001 }, (_, n): [string, number] => [canonical(n), n]);
  const others = Array.from({ length: 500 }, (_, index) => index * 40 + 1).flatMap((n): [string, number][] => [
    [binary(n.toString(2)), n],
    [ternary(n.toString(3)), n],
  ]);
  expect(await diagnose([...sums, ...others])).toEqual({ status: 0, rows: [] });
});

test("other spellings are refused, once each, and the message has the canonical one", async () => {
  const random = new Random(1);
  const cases = Array.from({ length: 3000 }, () => {
    const n = 1 + random.below(20_000);
    const [cut, parts] = [random.below(n + 1), partsOf(n)];
    const shuffled = parts
      .map((part) => [random.below(99), part] as const)
      .sort(([a], [b]) => a - b)
      .map(([, part]) => part);
    const [wrong, right] = random.pick([
      [`Sum<${canonical(cut)}, ${canonical(n - cut)}>`, canonical(n)],
      [sumOf(shuffled), canonical(n)],
      [parts.reduceRight((sum, part) => `Sum<${part}, ${sum}>`), canonical(n)],
      [n % 2 ? canonical(n) : `Twice<${canonical(n / 2)}>`, canonical(n)],
      [binary(`0${n.toString(2)}`), "UTerm"],
      [ternary(`0${n.toString(3)}`), "Term"],
    ]);
    return { n, wrong, right };
  }).filter(({ wrong, right }) => wrong !== right);

  const { rows } = await diagnose(cases.map(({ wrong, n }) => [wrong, n]));
  expect(rows.map(({ line, code }) => [line - 2, code])).toEqual(cases.map((_, index) => [index, 77001]));
  // Where only an inner part is wrong, that part's spelling is given.
  cases.forEach(({ n, right }, index) => {
    const { message } = rows[index];
    if (message.includes(`spelling of ${n}:`) || right.endsWith("Term"))
      expect(message).toContain(`Write \`${right}\``);
  });
});
