// Native arithmetic. The operators ask `Oracle` for a property such as "Add 1 2", and find the answer there.

import type ts from "typescript";
import type { TypeScript } from "../compiler/classic.js";
import { libraryModuleOf } from "../program/library.js";
import { makerFor, type Maker } from "./internals.js";
import { literalsOf, recordLiterals } from "./literals.js";
import { answer } from "./questions.js";
import { installShortcuts } from "./shortcuts.js";

type Members = Map<string, ts.Symbol>;

/** Members that are made when they are asked for. The checker keeps the answers, so this keeps none. */
class Answers extends Map<string, ts.Symbol> {
  constructor(
    declared: Members,
    private readonly make: Maker,
  ) {
    super(declared);
  }

  override get(question: string): ts.Symbol | undefined {
    const value = question === "plugin" || answer(question);
    return value === undefined ? super.get(question) : this.make.property(question, value);
  }
}

function installAnswers(typescript: TypeScript, checker: ts.TypeChecker, make: Maker, file: ts.SourceFile): void {
  const declaration = file.statements.find(typescript.isInterfaceDeclaration);
  if (!declaration) return;
  const oracle = checker.getTypeAtLocation(declaration.name) as ts.Type & { members?: Members };
  checker.getPropertiesOfType(oracle);
  if (oracle.members instanceof Map && !(oracle.members instanceof Answers)) {
    oracle.members = new Answers(oracle.members, make);
  }
}

/**
 * Makes each copy of `Oracle` in the program answer. Call it before anything is checked, and for the shortcuts, before
 * the checker is made. Where the checker lacks the internals, nothing changes and pure types give the results.
 */
export function installOracle(typescript: TypeScript, program: ts.Program): void {
  const copiesOf = (module: string): ts.SourceFile[] =>
    program.getSourceFiles().filter((file) => libraryModuleOf(file.fileName, () => file) === module);
  const oracles = copiesOf("oracle");
  if (!oracles.length) return;
  recordLiterals(typescript);
  const checker = program.getTypeChecker();
  const make = makerFor(typescript, checker);
  if (!make) return;
  for (const file of oracles) installAnswers(typescript, checker, make, file);
  const literals = literalsOf(checker);
  if (literals) for (const file of copiesOf("operators")) installShortcuts(typescript, checker, make, literals, file);
}
