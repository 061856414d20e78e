// The one answer to "what can this call run?": bodies, a model, or unknown. It goes by declarations, not by flow.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import { type Context } from "../program/context.js";
import {
  accessedKey,
  argumentsOf,
  findAncestor,
  is,
  isAccess,
  isAssignment,
  isCall,
  isClass,
  isFunction,
  isName,
  methodOf,
  modifiersOf,
  nameOf,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
import { resultTypeOf, typeOf } from "../types/expression-types.js";
import { facetsOf } from "../types/types.js";
import { bodyOf } from "./bodies.js";
import { LOGGER, resolveBodiless } from "./bodiless.js";
import { isListed } from "./declared-names.js";
import { calledDeclarationOf } from "./library-calls.js";
import { isNamedAsLogger } from "./logger-names.js";
import { originsOf, returnedBy } from "./origins.js";
import { recursive } from "./recursive.js";
import { argumentsFor, declarationsNamedBy, givenTo, parametersOf } from "./references.js";
import { bindTo, targetId, type Binding, type Target } from "./targets.js";

export type { Target } from "./targets.js";

/** Wrappers that are applied to each other again and again keep the arguments of the nearest. */
const MAX_BINDINGS = 16;

function distinct(cx: Context, targets: readonly Target[]): readonly Target[] {
  return targets.length < 2 ? targets : [...new Map(targets.map((target) => [targetId(cx, target), target])).values()];
}

/** The declaration of a value's first call signature; `null` where it has no signature. */
function signatureOfValue(cx: Context, value: Node): Node | undefined | null {
  const { compiler } = cx;
  const [signature] = facetsOf(cx, typeOf(cx, value)).flatMap((facet) =>
    facet.flags & compiler.typeFlags.Object ? compiler.callSignaturesOf(facet) : [],
  );
  return signature ? compiler.declarationOfSignature(signature) : null;
}

/** What a decorator puts in a method's place: the function that it returns, or assigns to the descriptor's `value`. */
function replacementsBy(cx: Context, decorator: Node): Target[] {
  const { K } = cx;
  return targetsNamedBy(cx, decorator).flatMap((target) => {
    if (target.kind !== "body") return [];
    const values = returnedBy(cx, target.fn);
    walk(target.fn, (node) => {
      if (isAssignment(K, node) && isAccess(K, node.left) && accessedKey(K, node.left) === "value")
        values.push(node.right);
      return true;
    });
    return values.flatMap((value) => targetsNamedBy(cx, value)).filter(({ kind }) => kind === "body");
  });
}

/** A function's body, and what its decorators add. */
export const targetsOfBody = recursive((cx, fn): readonly Target[] => [
  { kind: "body", fn },
  ...(isClass(cx.K, fn) ? [] : modifiersOf(fn)).flatMap((modifier) =>
    is(modifier, cx.K.Decorator) ? replacementsBy(cx, modifier.expression) : [],
  ),
]);

function returnedTargets(cx: Context, fn: Node, outer: readonly Binding[], call: Call): Target[] {
  const own = parametersOf(cx, fn).map((parameter) => ({
    parameter,
    given: argumentsFor(cx, parameter, argumentsOf(call)),
  }));
  const bindings = [
    ...outer,
    ...own.filter(({ given }) => given.some((argument) => targetsNamedBy(cx, argument).length)),
  ];
  return returnedBy(cx, fn)
    .flatMap((value) => targetsNamedBy(cx, value))
    .flatMap((target): readonly Target[] => {
      if (target.kind === "body")
        return [{ ...target, bindings: [...bindings, ...(target.bindings ?? [])].slice(-MAX_BINDINGS) }];
      const binding = target.kind === "unknown" && bindings.find(({ parameter }) => parameter === target.parameter);
      return binding ? binding.given.flatMap((argument) => targetsNamedBy(cx, argument)) : [target];
    });
}

/** The functions that a call returns, as far as they are known. */
function targetsMadeBy(cx: Context, call: Call): Target[] {
  const args = argumentsOf(call);
  const receiver = methodOf(cx.K, call)?.receiver;
  return targetsOf(cx, call).flatMap((maker): readonly Target[] => {
    if (maker.kind === "body") return returnedTargets(cx, maker.fn, maker.bindings ?? [], call);
    if (maker.kind === "unknown") {
      // A generic function that takes a function and gives one is a wrapper.
      const isGeneric = !!(maker.declaration as Partial<ts.SignatureDeclaration> | undefined)?.typeParameters;
      return isGeneric && args[0] ? targetsNamedBy(cx, args[0]) : [];
    }
    const { intrinsic, wraps } = maker.behaviour;
    if (intrinsic === "bind" && receiver)
      return targetsNamedBy(cx, receiver).map((target) => bindTo(target, args.length));
    return wraps && args[0] ? targetsNamedBy(cx, args[0]).map((target) => ({ ...target, wrapping: wraps })) : [];
  });
}

/** `signature` is the overload that a call chose, or the first that the callee's type has. */
function targetsFrom(
  cx: Context,
  origin: Node,
  callee: Node,
  signature: Node | undefined,
  call?: Node,
): readonly Target[] {
  const { K } = cx;
  const fn = bodyOf(cx, origin);
  if (fn) return targetsOfBody(cx, fn);
  const made = is(origin, K.CallExpression) ? targetsMadeBy(cx, origin) : [];
  if (made.length) return made;

  // Where the origin is not the callee's own declaration, its type may have been widened on the way.
  const isOwn = origin === callee || declarationsNamedBy(cx, callee).includes(origin);
  const isSignature = isFunction(K, origin) || origin.kind === K.MethodSignature;
  const stated = isSignature ? origin : isOwn ? signature : signatureOfValue(cx, origin);
  const isOverload = !!stated && stated.parent === signature?.parent && nameOf(K, stated) === nameOf(K, signature);
  const declaration = isOverload ? signature : (stated ?? signature);
  const typed = declaration && bodyOf(cx, declaration);
  if (typed) return targetsOfBody(cx, typed);
  const isDeclaration = !isCall(K, origin) && !isName(K, origin);
  const target = resolveBodiless(cx, {
    callee,
    declarations: isDeclaration ? [origin] : [],
    signature: declaration,
    result: call && resultTypeOf(cx, call),
  });
  const parameter = findAncestor(
    origin,
    (node) => ![K.BindingElement, K.ObjectBindingPattern, K.ArrayBindingPattern].includes(node.kind),
  );
  return [target.kind === "unknown" && is(parameter, K.Parameter) ? { ...target, parameter } : target];
}

/** Of a function's overloads the first stands for all, and a type or a namespace of the same name is no function. */
function withoutOverloads({ K }: Context, origins: readonly Node[]): Node[] {
  const values = origins.filter(
    (origin) =>
      !is(origin, K.ModuleDeclaration) && !is(origin, K.InterfaceDeclaration) && !is(origin, K.TypeAliasDeclaration),
  );
  const isOverloadOf = (origin: Node, previous: Node | undefined): boolean =>
    previous?.parent === origin.parent &&
    previous.kind === origin.kind &&
    !!nameOf(K, origin) &&
    nameOf(K, previous) === nameOf(K, origin);
  return values.filter((origin, index) => !isOverloadOf(origin, values[index - 1]));
}

function resolve(cx: Context, expression: Node, signature: Node | undefined, call?: Node): readonly Target[] {
  const { K } = cx;
  const callee = unwrap(K, expression);
  if (isListed(cx, cx.options.loggers, callee, signature)) return [LOGGER];
  const targets = withoutOverloads(cx, originsOf(cx, callee)).flatMap((origin) =>
    targetsFrom(cx, origin, callee, signature, call),
  );
  // Standard output is written to as any other stream is.
  const isModelled =
    targets.length > 0 &&
    targets.every(
      (target) => target.kind === "model" && !/\*$|\.(?:write|end)$/.test(target.name) && !target.behaviour.unlisted,
    );
  return !isModelled && isNamedAsLogger(cx, callee, signature) ? [LOGGER] : distinct(cx, targets);
}

/** The functions that a value may be. It is empty for a value that cannot be called. */
export const targetsNamedBy: (cx: Context, value: Node) => readonly Target[] = recursive((cx, value) => {
  const node = unwrap(cx.K, value);
  if (isFunction(cx.K, node)) return [{ kind: "body", fn: node }];
  const signature = signatureOfValue(cx, node);
  const isCast = node !== value && signature === null;
  const stated = isCast ? signatureOfValue(cx, value) : signature;
  return stated === null ? [] : resolve(cx, node, stated);
});

/** For `new` and `super(…)`: the class, and the constructor that it inherits if it has none of its own. */
function constructorsOf(cx: Context, call: Call): readonly Target[] {
  const { K } = cx;
  const signature = calledDeclarationOf(cx, call);
  const callee = unwrap(K, call.expression);
  const isSuper = is(callee, K.SuperKeyword);
  const owner = isSuper ? findAncestor(call, (node) => isClass(K, node)) : undefined;
  const base =
    owner && isClass(K, owner)
      ? owner.heritageClauses?.find(({ token }) => token === K.ExtendsKeyword)?.types[0]
      : undefined;
  const name = unwrap(K, base?.expression ?? callee);
  const origins = originsOf(cx, name);
  const bodies = new Set([...origins, signature].flatMap((origin) => (origin && bodyOf(cx, origin)) ?? []));
  const targets = Array.from(bodies, (fn): Target => ({ kind: "body", fn }));
  if (signature ? bodyOf(cx, signature) : bodies.size) return targets;
  const declarations = origins.filter((origin) => !bodyOf(cx, origin) && !isCall(K, origin) && !isName(K, origin));
  const result = owner ? cx.compiler.typeAt(owner) : resultTypeOf(cx, call);
  return [...targets, resolveBodiless(cx, { callee: name, declarations, signature, result, isNew: true })];
}

/** For a decorator's untyped `original.apply(…)`: the descriptor that it is from. That method is followed on its own. */
function descriptorBehind(cx: Context, callee: Node): ts.ParameterDeclaration | undefined {
  const { K } = cx;
  const isIndirect = isAccess(K, callee) && ["apply", "call"].includes(accessedKey(K, callee) ?? "");
  const [declaration] = isIndirect ? declarationsNamedBy(cx, unwrap(K, callee.expression)) : [];
  const value = is(declaration, K.VariableDeclaration) && declaration.initializer && unwrap(K, declaration.initializer);
  const isValue = value && isAccess(K, value) && accessedKey(K, value) === "value";
  return isValue ? declarationsNamedBy(cx, value.expression).find((node) => is(node, K.Parameter)) : undefined;
}

/** What a call, a `new` or a tagged template can run. Outside a circle of definitions it is never empty. */
export const targetsOf: (cx: Context, call: Node) => readonly Target[] = recursive((cx, call) => {
  const { K } = cx;
  const callee = is(call, K.TaggedTemplateExpression) ? call.tag : (call as Call).expression;
  if (isCall(K, call) && (is(call, K.NewExpression) || is(callee, K.SuperKeyword))) return constructorsOf(cx, call);
  const signature = calledDeclarationOf(cx, call);
  const descriptor = signature ? undefined : descriptorBehind(cx, callee);
  if (descriptor) return [{ kind: "unknown", declaration: undefined, packages: [], parameter: descriptor }];
  const targets = resolve(cx, callee, signature, call);
  return targets.length ? targets : [resolveBodiless(cx, { callee: unwrap(K, callee), declarations: [], signature })];
});

const fromCallers = recursive((cx, parameter): readonly Target[] =>
  is(parameter, cx.K.Parameter)
    ? givenTo(cx, parameter).flatMap((argument) => withCallers(cx, targetsNamedBy(cx, argument)))
    : [],
);

/** Puts in a parameter's place the functions that any caller gives it. */
export function withCallers(cx: Context, targets: readonly Target[]): readonly Target[] {
  return distinct(
    cx,
    targets.flatMap((target) =>
      target.kind === "unknown" && target.parameter ? fromCallers(cx, target.parameter) : target,
    ),
  );
}
