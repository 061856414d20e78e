import type ts from "typescript";
import { libraryCallOf } from "../analysis/calls/library-calls.js";
import { omissionsOf } from "../analysis/calls/reification.js";
import { contextFor } from "../analysis/session/classic-session.js";
import type { TypeScript } from "../analysis/compiler/classic.js";
import type { Context } from "../analysis/program/context.js";
import { REIFIED, topicsOf } from "../analysis/reach/reach.js";
import { scanOf } from "../analysis/reach/scan.js";
import { argumentsOf, type Call } from "../analysis/syntax/syntax.js";
import type { Numeral } from "../numerals/numeral.js";

function literal({ factory, SyntaxKind }: TypeScript, value: Numeral): ts.Expression {
  // The name `Infinity` could be shadowed.
  if (value === Infinity)
    return factory.createParenthesizedExpression(
      factory.createDivide(factory.createNumericLiteral(1), factory.createNumericLiteral(0)),
    );
  const digits = String(value).replace(/^-/, "");
  const magnitude =
    typeof value === "bigint" ? factory.createBigIntLiteral(`${digits}n`) : factory.createNumericLiteral(digits);
  return value < 0
    ? factory.createParenthesizedExpression(factory.createPrefixUnaryExpression(SyntaxKind.MinusToken, magnitude))
    : magnitude;
}

function fill(typescript: TypeScript, cx: Context, original: Call, call: Call): ts.Expression {
  const { factory } = typescript;
  const args = [...argumentsOf(call)];
  for (const { index, value } of omissionsOf(cx, original)) {
    if (value === undefined) continue;
    if (libraryCallOf(cx, original) === "reify") return typescript.setTextRange(literal(typescript, value), original);
    while (args.length < index) args.push(factory.createVoidZero());
    args[index] = literal(typescript, value);
  }
  return typescript.isNewExpression(call)
    ? factory.updateNewExpression(call, call.expression, call.typeArguments, args)
    : factory.updateCallExpression(call, call.expression, call.typeArguments, args);
}

function erase(
  typescript: TypeScript,
  cx: Context,
  context: ts.TransformationContext,
  file: ts.SourceFile,
): ts.SourceFile {
  if (!(topicsOf(cx, file.fileName) & REIFIED)) return file;
  const calls = new Set<ts.Node>(
    scanOf(cx, file).calls.filter((call) => omissionsOf(cx, call).some(({ value }) => value !== undefined)),
  );
  const onPath = new Set<ts.Node>();
  for (let node of calls) for (; node !== file && !onPath.has(node); node = node.parent) onPath.add(node);
  const visit = (node: ts.Node): ts.Node => {
    if (!onPath.has(node)) return node;
    const visited = typescript.visitEachChild(node, visit, context);
    return calls.has(node) ? fill(typescript, cx, node as Call, visited as Call) : visited;
  };
  return calls.size ? typescript.visitEachChild(file, visit, context) : file;
}

/** Passes the literal for each `Reified` parameter that a call leaves out. */
export function addErasure(typescript: TypeScript, program: ts.Program): void {
  const cx = contextFor(typescript, program);
  const erasure: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => erase(typescript, cx, context, file);
  const emit = program.emit.bind(program) as (...args: unknown[]) => ts.EmitResult;
  program.emit = (file, write, token, onlyDeclarations, custom, ...internal: unknown[]) =>
    // Ours runs first, on the tree that was checked.
    emit(
      file,
      write,
      token,
      onlyDeclarations,
      { ...custom, before: [erasure, ...(custom?.before ?? [])] },
      ...internal,
    );
}
