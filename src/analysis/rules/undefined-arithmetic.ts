import { calledDeclarationOf } from "../calls/library-calls.js";
import type { Node, SourceFile, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { errorsAt, spanOf, type CheckerError, type Finding } from "../findings/findings.js";
import { referencedLibraryName, referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { reasons } from "../evaluator/arithmetic.js";
import { ARITHMETIC, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { argumentsOf, is, methodOf, quoted, type Call } from "../syntax/syntax.js";
import { resultTypeOf, typeOf } from "../types/expression-types.js";
import { alternativesOf, brandOf } from "../types/types.js";
import { isTested } from "./undefined-tests.js";

const UNION_TOO_COMPLEX = 2590;
const MIN_REFUSED_PAIRS = 10_000;
/** How far into type arguments and properties a missing result is looked for. */
const MAX_DEPTH = 4;

function innerTypesOf({ compiler }: Context, type: Type): readonly Type[] {
  if (!(type.flags & compiler.typeFlags.Object)) return [];
  const symbol = compiler.symbolOfType(type);
  const isLiteral = symbol && symbol.flags & (compiler.symbolFlags.TypeLiteral | compiler.symbolFlags.ObjectLiteral);
  return isLiteral
    ? compiler.propertiesOf(type).map((property) => compiler.typeOfSymbol(property))
    : compiler.typeArgumentsOf(type);
}

const reasonIn = memoized((cx, root: Type): string | undefined => {
  const seen = new Set<Type>();
  let level: readonly Type[] = [root];
  for (let depth = 0; depth <= MAX_DEPTH && level.length; depth++) {
    const types = level.flatMap((type) => alternativesOf(cx, type)).filter((type) => !seen.has(type) && seen.add(type));
    for (const type of types) {
      const brand = brandOf(cx, type, "NoResult");
      const [reasonType] = brand ? cx.compiler.typeArgumentsOf(brand) : [];
      const reason = reasonType && cx.compiler.literalOf(reasonType);
      if (typeof reason === "string") return reason;
    }
    level = types.flatMap((type) => innerTypesOf(cx, type));
  }
  return undefined;
});

function finding(node: Node, subject: string, reason: string): Finding {
  const remedies: Record<string, string> = {
    [reasons.unsafeResult]: "Make the first operand a bigint, as in `2n`.",
    [reasons.unsafeOperand]: "Write it as a bigint.",
    [reasons.longRange]: "Use `number`, with a `Where` for its bounds.",
  };

  // The missing result upsets the checker wherever it goes.
  const replaces = (error: CheckerError): boolean => error.text().includes(`Undefined<"${reason}">`);
  const message = `${subject} has no result: ${reason}. ${remedies[reason] ?? "Change the operands."}`;
  return { ...spanOf(node), name: "undefined-arithmetic", message, replaces };
}

/** The checker gives up on huge unions, and makes the result `any`. */
function checkUnionSize(cx: Context, reference: Node): Finding | undefined {
  const { compiler } = cx;
  const name =
    compiler.typeOfTypeNode(reference).flags & compiler.typeFlags.Any && referencedLibraryName(cx, reference);
  if (!name) return undefined;
  const sizes = typeArgumentNodesOf(reference).map(
    (operand) => alternativesOf(cx, compiler.typeOfTypeNode(operand)).length,
  );
  const pairs = sizes.reduce((product, size) => product * size, 1);
  if (pairs < MIN_REFUSED_PAIRS) return undefined;
  const message = `\`${name}\` has no result: its operand unions make ${pairs} pairs, which is too many. Use fewer members, or plain \`number\`.`;
  return {
    ...spanOf(reference),
    name: "undefined-arithmetic",
    message,
    replaces: errorsAt(reference, UNION_TOO_COMPLEX),
  };
}

function checkReference(cx: Context, reference: Node): Finding | undefined {
  const operands = typeArgumentNodesOf(reference);
  if (!operands.length) return undefined;
  const reason = reasonIn(cx, cx.compiler.typeOfTypeNode(reference));
  if (!reason) return checkUnionSize(cx, reference);
  if (referencedLibraryName(cx, reference) === "Undefined") return undefined;
  // Only the operation where it first went wrong is reported.
  const operandTypes = operands.map((operand) => cx.compiler.typeOfTypeNode(operand));
  if (operandTypes.some((type) => reasonIn(cx, type))) return undefined;
  if (isTested(cx, reference)) return undefined;
  const values = operandTypes.map((type) => cx.compiler.typeToString(type)).join(", ");
  const name = referencedSymbol(cx, reference)?.name ?? "";
  return finding(
    reference,
    values.length > 80 || /["'`]/.test(values) ? `\`${name}\`` : `\`${name}<${values}>\``,
    reason,
  );
}

function checkCall(cx: Context, call: Call): Finding | undefined {
  const { compiler, K } = cx;
  const declaration = calledDeclarationOf(cx, call);
  const signature = compiler.signatureOf(call);
  if (!declaration || !signature || !(topicsOf(cx, declaration.getSourceFile().fileName) & ARITHMETIC))
    return undefined;
  const parameters = Array.from((declaration as { parameters?: readonly Node[] }).parameters ?? []);
  const types = [resultTypeOf(cx, call), ...parameters.map((_, index) => compiler.parameterTypeOf(signature, index))];
  const reason = types.map((type) => reasonIn(cx, type)).find(Boolean);
  if (!reason) return undefined;

  const written = [
    ...typeArgumentNodesOf(call),
    ...[declaration, ...parameters].flatMap((node) => (node as { type?: Node }).type ?? []),
  ];
  const given = [...argumentsOf(call), methodOf(K, call)?.receiver].flatMap((node) =>
    node && !is(node, K.SpreadElement) ? node : [],
  );
  const inputs = [...written.map((node) => compiler.typeOfTypeNode(node)), ...given.map((node) => typeOf(cx, node))];
  if (inputs.some((type) => reasonIn(cx, type))) return undefined;
  return finding(call, `The arithmetic in ${quoted(K, call.expression, "this call")}`, reason);
}

export function checkUndefinedArithmetic(cx: Context, file: SourceFile): Finding[] {
  const { calls, typeReferences } = scanOf(cx, file);
  return [
    ...typeReferences.flatMap((reference) => checkReference(cx, reference) ?? []),
    ...calls.flatMap((call) => checkCall(cx, call) ?? []),
  ];
}
