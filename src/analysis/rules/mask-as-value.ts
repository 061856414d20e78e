import { calledDeclarationOf } from "../calls/library-calls.js";
import { isLoggingCall } from "../calls/logging.js";
import { standardNameOf } from "../calls/standard-names.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { scanOf } from "../reach/scan.js";
import {
  accessedKey,
  argumentsOf,
  dottedName,
  findAncestor,
  is,
  isAccess,
  isAssignment,
  isCall,
  isClass,
  isFunction,
  methodOf,
  quoted,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { holdsWrapper } from "../types/holding.js";
import { wrappersOf } from "../types/types.js";

const STRING_METHODS = new Set(["toString", "toJSON", "toLocaleString", "join"]);
const STRING_FUNCTIONS = new Set([
  "String",
  "new String",
  "JSON.stringify",
  "String.concat",
  "encodeURI",
  "encodeURIComponent",
  "btoa",
]);

interface Conversion {
  readonly value: Node;
  /** Whether wrappers inside the value are turned into strings too. */
  readonly isDeep: boolean;
}

function conversionIn(cx: Context, call: Call): Conversion | undefined {
  const method = methodOf(cx.K, call);
  const declaration = calledDeclarationOf(cx, call);
  const standard = declaration && standardNameOf(cx, declaration);
  if (method && STRING_METHODS.has(method.name ?? ""))
    return { value: method.receiver, isDeep: standard?.owner === "Array" };
  const [value] = argumentsOf(call);
  if (method && value && standard?.name === "Array.map" && dottedName(cx.K, value) === "String")
    return { value: method.receiver, isDeep: true };
  return value && standard && STRING_FUNCTIONS.has(standard.name)
    ? { value, isDeep: standard.owner === "JSON" }
    : undefined;
}

function makesError(cx: Context, call: Call): boolean {
  const isSuper = is(call.expression, cx.K.SuperKeyword);
  const made = isSuper ? findAncestor(call, (node) => isClass(cx.K, node)) : call;
  const declaration = calledDeclarationOf(cx, call);
  if (declaration && standardNameOf(cx, declaration)?.owner === "assert") return true;
  if (!made) return false;
  const type = isSuper ? cx.compiler.typeAt(made) : typeOf(cx, made);
  return ["message", "stack"].every((key) => propertiesNamed(cx, type, key).length);
}

/** Whether the string is meant for people: it goes into a log or an error's message. */
function isForDisplay(cx: Context, value: Node): boolean {
  const { K } = cx;
  for (let node = value.parent; !is(node, K.SourceFile) && !is(node, K.Block); node = node.parent) {
    if (isFunction(K, node) && !isCall(K, node.parent)) return false;
    if (is(node, K.ThrowStatement) || (isCall(K, node) && (isLoggingCall(cx, node) || makesError(cx, node))))
      return true;
    if (isAssignment(K, node) && isAccess(K, node.left) && accessedKey(K, node.left) === "message") {
      return propertiesNamed(cx, typeOf(cx, node.left.expression), "stack").length > 0;
    }
  }
  return false;
}

/** Literals and sums are never wrappers, and asking for a long sum's type is slow. */
function mayBeWrapper({ K }: Context, node: Node): boolean {
  if (is(node, K.BinaryExpression)) return node.operatorToken.kind !== K.PlusToken;
  return !is(node, K.StringLiteral) && !is(node, K.NumericLiteral) && !is(node, K.TemplateExpression);
}

export function* checkMaskAsValue(cx: Context, file: SourceFile): Iterable<Finding> {
  const { stringParts, calls } = scanOf(cx, file);
  const conversions = [
    ...stringParts.map((value) => ({ value, isDeep: false })),
    ...calls.flatMap((call) => conversionIn(cx, call) ?? []),
  ];
  for (const { value, isDeep } of conversions) {
    const inner = unwrap(cx.K, value);
    if (!mayBeWrapper(cx, inner)) continue;
    const type = typeOf(cx, inner);
    const [wrapper] = wrappersOf(cx, type);
    if (!(wrapper ?? (isDeep && holdsWrapper(cx, type))) || isForDisplay(cx, value)) continue;
    const subject = wrapper
      ? quoted(cx.K, value, "the secret")
      : `a secret inside ${quoted(cx.K, value, "this value")}`;
    const message = `This turns ${subject} into its mask, "${wrapper?.name ?? "Secret"}<[REDACTED]>", not its value. Build the string inside \`exposeSecret\`.`;
    yield { ...spanOf(value), name: "mask-as-value", message };
  }
}
