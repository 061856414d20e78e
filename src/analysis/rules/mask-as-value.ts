import { calledDeclarationOf } from "../calls/library-calls.js";
import { standardNameOf } from "../calls/standard-names.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import { relatedAt, spanOf, type Finding } from "../findings/findings.js";
import { handOver, openScope } from "../fixes/give-value.js";
import { isForDisplay } from "../masks/display.js";
import { wrapperUsesFrom, type WrapperUse } from "../masks/wrapper-uses.js";
import type { Context } from "../program/context.js";
import { scanOf } from "../reach/scan.js";
import {
  argumentsOf,
  contains,
  dottedName,
  is,
  isAccess,
  isCall,
  methodOf,
  quoted,
  rewrap,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { holdsWrapper } from "../types/holding.js";
import { isPrimitive, wrappersOf } from "../types/types.js";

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

/** Literals and sums are never wrappers, and asking for a long sum's type is slow. */
function mayBeWrapper({ K }: Context, node: Node): boolean {
  if (is(node, K.BinaryExpression)) return node.operatorToken.kind !== K.PlusToken;
  return !is(node, K.StringLiteral) && !is(node, K.NumericLiteral) && !is(node, K.TemplateExpression);
}

/** The conversions that have a wrapper, each with the expression that gives the text. */
function masksIn(cx: Context, file: SourceFile): { value: Node; text: Node }[] {
  const { stringParts, calls } = scanOf(cx, file);
  return [
    ...stringParts.map((value) => ({ value, text: value, isDeep: false })),
    ...calls.flatMap((text) => {
      const conversion = conversionIn(cx, text);
      return conversion ? { ...conversion, text } : [];
    }),
  ].filter(({ value, isDeep }) => {
    const inner = unwrap(cx.K, value);
    const type = mayBeWrapper(cx, inner) && typeOf(cx, inner);
    return type && (wrappersOf(cx, type).length || (isDeep && holdsWrapper(cx, type)));
  });
}

function describe(cx: Context, value: Node, isInside: boolean): string {
  return isInside ? `a secret inside ${quoted(cx.K, value, "this value")}` : quoted(cx.K, value, "the secret");
}

function explainConversion(cx: Context, value: Node): Finding {
  const [wrapper] = wrappersOf(cx, typeOf(cx, unwrap(cx.K, value)));
  const message = `This turns ${describe(cx, value, !wrapper)} into its mask, "${wrapper?.name ?? "Secret"}<[REDACTED]>", not its value. Build the string inside \`exposeSecret\`.`;
  return { ...spanOf(value), name: "mask-as-value", message };
}

function explainUse(cx: Context, origin: Node, { wrapper, path, end }: WrapperUse): Finding {
  const { call } = end.given;
  const callee = quoted(cx.K, call.expression, "the call");
  const subject = describe(cx, origin, path.length > 0);
  return {
    ...spanOf(end.seenAs),
    name: "mask-as-value",
    message: `This passes ${subject} to ${callee} in its wrapper, which gives the mask, "${wrapper.name}<[REDACTED]>", not the value. Pass \`handOver()\`, or make the call inside \`exposeSecret\`.`,
    related: [
      ...(end.seenAs === origin ? [] : [relatedAt(origin, "The wrapper comes from here.")]),
      ...(contains(call, end.seenAs) ? [] : [relatedAt(end.node, `It reaches ${callee} here.`)]),
    ],
    fix: () => (path.length ? undefined : [handOver(cx, origin), openScope(cx, origin, wrapper, end.calls[0] ?? call)]),
  };
}

/** Whether an expression has a wrapper that is taken as a whole, not for one of its members. */
function isOrigin(cx: Context, node: Node): boolean {
  const { K } = cx;
  const { parent } = rewrap(K, node);
  if (
    is(parent, K.BindingElement) ||
    ((isAccess(K, parent) || isCall(K, parent)) && unwrap(K, parent.expression) === node)
  )
    return false;
  return !(isAccess(K, node) && isPrimitive(cx, typeOf(cx, node.expression))) && holdsWrapper(cx, typeOf(cx, node));
}

export function* checkMaskAsValue(cx: Context, file: SourceFile): Iterable<Finding> {
  const masks = masksIn(cx, file);
  for (const { value, text } of masks) if (!isForDisplay(cx, text)) yield explainConversion(cx, value);

  const { references, calls } = scanOf(cx, file);
  const reported = new Set<Node>();
  for (const origin of [...references, ...calls]) {
    if (!isOrigin(cx, origin) || masks.some(({ value }) => contains(value, origin))) continue;
    for (const use of wrapperUsesFrom(cx, origin)) {
      if (!reported.has(use.end.seenAs)) yield explainUse(cx, origin, use);
      reported.add(use.end.seenAs);
    }
  }
}
