// Calls of functions without a body: the standard library by its table, and everything else on trust.

import type ts from "typescript";
import { standardNameOf } from "../../calls/standard-names.js";
import type { Node, Type } from "../../compiler/compiler.js";
import { idOf, memoized } from "../../program/context.js";
import { accessedKey, is, isAccess, nameOf, quoted, walk } from "../../syntax/syntax.js";
import { isPrimitive, isScalar } from "../../types/types.js";
import type { Invocation } from "./apply-summary.js";
import { runBehaviour } from "./behaviours.js";
import { callBack, givenTo } from "./calls.js";
import type { Frame } from "./frame.js";
import { behaviourOf, listenerBehaviourOf } from "../../models/standard-library.js";
import {
  callablesIn,
  CLEAN,
  join,
  joinAll,
  passing,
  secretValue,
  valueOf,
  type Trail,
  type Value,
} from "../heap/values.js";

interface Generics {
  /** The type parameters that each parameter takes in. */
  readonly takes: readonly (readonly string[])[];
  /** For a callback parameter, those that it is called with. */
  readonly passes: readonly (readonly string[])[];
  /** Whether a parameter's whole type is a type parameter, so that a function given for it may come back itself. */
  readonly isBare: readonly boolean[];
  readonly returns: readonly string[];
  readonly hasRest: boolean;
}

const genericsOf = memoized(({ K }, declaration: Node): Generics => {
  const declared = new Set<string | undefined>();
  for (let node = declaration; !is(node, K.SourceFile); node = node.parent) {
    for (const parameter of (node as Partial<ts.SignatureDeclaration>).typeParameters ?? [])
      declared.add(nameOf(K, parameter));
  }
  const mentioned = (root: Node | undefined): string[] => {
    const names: string[] = [];
    if (root && declared.size && root.kind !== K.TypePredicate) {
      walk(root, (node) => !(is(node, K.Identifier) && declared.has(node.text) && names.push(node.text)));
    }
    return names;
  };
  const signature = declaration as Partial<ts.SignatureDeclaration>;
  const parameters = Array.from(signature.parameters ?? []).filter((parameter) => nameOf(K, parameter) !== "this");
  return {
    takes: parameters.map(({ type }) => mentioned(is(type, K.FunctionType) ? type.type : type)),
    passes: parameters.map(({ type }) =>
      is(type, K.FunctionType) ? Array.from(type.parameters).flatMap((inner) => mentioned(inner.type)) : [],
    ),
    isBare: parameters.map(({ type }) => is(type, K.TypeReference) && mentioned(type.typeName).length > 0),
    returns: is(declaration, K.Constructor) ? [...declared].map(String) : mentioned(signature.type),
    hasRest: !!parameters.at(-1)?.dotDotDotToken,
  };
});

/** Runs a trusted function's callbacks, and gives what its signature hands back. */
function followGenerics(frame: Frame, declaration: Node | undefined, call: Invocation, fromReceiver: Value): Value {
  const generics = declaration && genericsOf(frame.cx, declaration);
  const args = call.rest ? [...call.args, call.rest] : call.args;
  const at = (lists: Generics["takes"] = [], index: number): readonly string[] =>
    lists[generics?.hasRest ? Math.min(index, lists.length - 1) : index] ?? [];
  const flowing = (names: readonly string[], values: readonly Value[]): Value =>
    joinAll(values.filter((_, index) => at(generics?.takes, index).some((name) => names.includes(name))));

  const plain = args.map((argument) => secretValue(frame.carried(argument, false)));
  const outputs = args.map((argument, index) => {
    if (!callablesIn(argument).length) return secretValue(frame.carried(argument));
    const passed = join(fromReceiver, flowing(at(generics?.passes, index), plain));
    const result = callBack(frame, call.node, argument, [passed, passed]);
    // A trusted function is also trusted to wait for the work that its callback starts.
    const promises = frame.promisesIn(result);
    frame.waitFor(promises);
    return { secret: frame.carried(generics?.isBare[index] ? argument : result), things: promises };
  });
  return flowing(generics?.returns ?? [], outputs);
}

/** A result made from the secret, such as an encoding of it or an object that keeps it. */
export function copyResult(frame: Frame, call: Invocation, trail: Trail | undefined, type: Type | undefined): Value {
  const { cx } = frame;
  if (type && isScalar(cx, type)) return CLEAN;
  const value = passing(
    secretValue(trail),
    call.node,
    () => `${quoted(cx.K, call.name, "This call")} makes a copy of it.`,
  );
  if (type && isPrimitive(cx, type)) return value;
  const blob = frame.fresh(`copy ${idOf(cx, call.node)}`);
  blob.isBlob = true;
  return join(value, valueOf(blob));
}

function callUnlisted(frame: Frame, declaration: Node | undefined, call: Invocation, type: Type | undefined): Value {
  const { cx } = frame;
  const own = frame.carried(call.receiver, false) ?? frame.carried(call.callee, false);
  if (declaration && standardNameOf(cx, declaration)?.isLanguage) {
    const trail = own ?? frame.carried(givenTo(call), false);
    const results = call.args.map((argument) =>
      callBack(frame, call.node, argument, [secretValue(trail), secretValue(trail)]),
    );
    return copyResult(frame, call, trail ?? frame.carried(joinAll(results)), type);
  }
  const handedBack = passing(
    followGenerics(frame, declaration, call, secretValue(own)),
    call.node,
    () => `${quoted(cx.K, call.name, "This call")} hands it back.`,
  );
  if (own) return join(handedBack, copyResult(frame, call, own, type));
  return type && isPrimitive(cx, type)
    ? handedBack
    : join(handedBack, valueOf(frame.fresh(`result ${idOf(cx, call.node)}`)));
}

export function callWithoutBody(
  frame: Frame,
  declaration: Node | undefined,
  call: Invocation,
  resultType?: Type,
): Value {
  const { cx } = frame;
  const written = (declaration as Partial<ts.SignatureDeclaration> | undefined)?.type;
  const type = resultType ?? (written && cx.compiler.typeOfTypeNode(written));
  const standard = declaration && standardNameOf(cx, declaration);
  const method = call.name && isAccess(cx.K, call.name) ? accessedKey(cx.K, call.name) : undefined;
  const behaviour = (standard && behaviourOf(standard.name)) ?? listenerBehaviourOf(method);
  const result = behaviour ? runBehaviour(frame, behaviour, call, type) : callUnlisted(frame, declaration, call, type);
  // Waiting for the result counts as waiting for the promises that went in.
  const pending = frame.promisesIn(join(call.receiver, givenTo(call))).filter(({ kind }) => kind === "pending");
  return join(result, valueOf(...pending));
}
