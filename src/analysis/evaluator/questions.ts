import type { Numeral } from "../../numerals/numeral.js";
import { evaluate, type Outcome } from "./arithmetic.js";

const QUESTION = /^(\w+) (-?\d+n|-?\d[\d.e+-]*) (-?\d+n|-?\d[\d.e+-]*)$/;

function parse(operand: string): Numeral {
  return operand.endsWith("n") ? BigInt(operand.slice(0, -1)) : Number(operand);
}

/** Answers a question that the operators put to the oracle, such as `"Mul 3n -4"`. */
export function answer(question: string): Outcome | undefined {
  const parts = QUESTION.exec(question);
  return parts ? evaluate(parts[1] ?? "", parse(parts[2] ?? ""), parse(parts[3] ?? "")) : undefined;
}
