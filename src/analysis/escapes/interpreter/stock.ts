// The holders in a variable or a field that is read far from where it was written: a module's constant, a local that
// a closure captures, a class's client. They come from the summaries of the functions that write there.

import { holderSpread } from "../../calls/openings.js";
import { assignedTo, assignmentTo, declarationsNamedBy, givenTo, referencesTo } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf, variableAt } from "../../flow/variables.js";
import { idOf, memoized, type Context } from "../../program/context.js";
import {
  accessedKey,
  ADDERS,
  findAncestor,
  is,
  isAccess,
  isClass,
  keyOf,
  modifiersOf,
  nameNodeOf,
  nameOf,
  rewrap,
  unwrap,
} from "../../syntax/syntax.js";
import type { Shape } from "../heap/shapes.js";
import { CLEAN, CONTENT, DEEP, joinAll, joinTrails, valueOf, type Hop, type Value } from "../heap/values.js";
import type { Effect } from "./effects.js";
import type { Frame } from "./frame.js";
import { rootRequest } from "./requests.js";

/** A function that may write there, and for one of its effects the keys below the place, if it is such a write. */
interface Writer {
  readonly fn: Node;
  readonly keysOf: (effect: Effect) => readonly string[] | undefined;
  /** The part of what it gives that is kept, as in `this.pool = options.pool`. */
  readonly taken?: readonly string[];
}

function keeper(fn: Node, declaration: Node): Writer {
  return { fn, keysOf: ({ kind, site }) => (kind === "keep" && site.node === declaration ? [] : undefined) };
}

/** Whether a reference is assigned to, or something below it is, or it is a collection that gets something. */
function isWritten(cx: Context, reference: Node): boolean {
  const { K } = cx;
  let node = rewrap(K, reference);
  for (; isAccess(K, node.parent) && node.parent.expression === node; node = rewrap(K, node.parent)) {
    if (ADDERS.has(accessedKey(K, node.parent))) return true;
  }
  return !!assignmentTo(cx, node);
}

/** A callback writes on behalf of the functions around it, which alone know what it is given. */
function writersAt(cx: Context, reference: Node): Writer[] {
  const { K } = cx;
  const field =
    isAccess(K, reference) && is(reference.expression, K.ThisKeyword) ? accessedKey(K, reference) : undefined;
  const variable = is(reference, K.Identifier) ? variableAt(cx, reference) : undefined;
  const writers: Writer[] = [];
  const keysOf = field === undefined ? keysInVariable(variable) : keysInField(field);
  for (let fn = ownerOf(cx, reference); ; fn = ownerOf(cx, fn)) {
    writers.push({ fn, keysOf });
    if (!is(fn, K.ArrowFunction) && !is(fn, K.FunctionExpression)) return writers;
  }
}

function keysInVariable(variable: object | undefined): Writer["keysOf"] {
  return ({ target, key = CONTENT }) =>
    target && target.root === variable ? [...target.path, key].slice(1) : undefined;
}

function keysInField(field: string): Writer["keysOf"] {
  return ({ target, key = CONTENT }) => {
    const isThis = target?.root === "this" || (typeof target?.root === "object" && target.root.name === "this");
    const [first, ...rest] = isThis ? [...target.path, key].filter((step) => step !== CONTENT) : [];
    return first === field ? rest : undefined;
  };
}

const writersOf = memoized((cx, declaration: Node): readonly Writer[] => {
  const { K } = cx;
  const { nodes } = holderSpread(cx);
  const isField =
    is(declaration, K.PropertyDeclaration) || (is(declaration, K.Parameter) && modifiersOf(declaration).length > 0);
  const owner = isField ? findAncestor(declaration, (node) => isClass(K, node)) : ownerOf(cx, declaration);
  const first = isField
    ? owner && { fn: owner, keysOf: keysInField(nameOf(K, declaration) ?? "") }
    : owner && keeper(owner, declaration);
  const references = referencesTo(cx, declaration, (reference) => nodes.has(reference) && isWritten(cx, reference));
  return [first ?? [], references.flatMap((reference) => writersAt(cx, reference))]
    .flat()
    .filter(({ fn }) => nodes.has(fn));
});

/** The parameter that a value is, or is a part of. */
function parameterBehind(cx: Context, value: Node): { parameter: Node; taken: string[] } | undefined {
  const { K } = cx;
  const node = unwrap(K, value);
  if (is(node, K.Parameter)) return { parameter: node, taken: [] };
  if (is(node, K.Identifier)) {
    const [declaration] = declarationsNamedBy(cx, node);
    return is(declaration, K.Parameter) || is(declaration, K.BindingElement)
      ? parameterBehind(cx, declaration)
      : undefined;
  }
  const [whole, key] = isAccess(K, node)
    ? [node.expression, accessedKey(K, node)]
    : is(node, K.BindingElement)
      ? [node.parent.parent, keyOf(K, node.propertyName ?? node.name)]
      : [];
  const outer = whole && key !== undefined ? parameterBehind(cx, whole) : undefined;
  return outer && { ...outer, taken: [...outer.taken, key ?? ""] };
}

/** The callers that give a holder to a constructor or a setter which keeps it there. */
const injectorsOf = memoized((cx, declaration: Node): readonly Writer[] => {
  const { nodes } = holderSpread(cx);
  return [...(modifiersOf(declaration).length ? [declaration] : []), ...assignedTo(cx, declaration)].flatMap(
    (value) => {
      const { parameter, taken = [] } = parameterBehind(cx, value) ?? {};
      if (!is(parameter, cx.K.Parameter)) return [];
      const given = givenTo(cx, parameter).filter((argument) => nodes.has(argument));
      return given.map((argument) => ({ ...keeper(ownerOf(cx, argument), parameter), taken }));
    },
  );
});

function objectWith({ heap }: Frame, name: string, fields: readonly (readonly [string, Value])[]): Value {
  const filled = fields.filter(([, value]) => value !== CLEAN);
  const object = filled.length ? heap.fresh(`stock ${name}`) : undefined;
  if (object) for (const [key, value] of filled) heap.addToCell(object, key, value);
  return object ? valueOf(object) : CLEAN;
}

function holdersOf(frame: Frame, shape: Shape, name: string, hop: Hop): Value {
  const own = shape.holders.filter(({ trail }) => trail[0]?.opens);
  const fields = Array.from(
    shape.fields,
    ([key, field]) => [key, holdersOf(frame, field, `${name}.${key}`, hop)] as const,
  );
  return joinAll([
    ...own.map(({ parts, trail }) =>
      frame.heap.holder({
        parts,
        trail: joinTrails(
          trail.filter(({ node }) => node !== hop.node),
          [hop],
        ),
        isReceived: false,
      }),
    ),
    objectWith(frame, name, fields),
    shape.rejection ? frame.rejection(hop.node, holdersOf(frame, shape.rejection, name, hop)) : CLEAN,
  ]);
}

function stockOf(frame: Frame, declaration: Node, takesInjected: boolean): Value {
  const { cx } = frame;
  if (!cx.compiler.isSource(declaration.getSourceFile().fileName)) return CLEAN;
  const hop = {
    node: nameNodeOf(declaration) ?? declaration,
    note: `\`${nameOf(cx.K, declaration) ?? "default"}\` keeps it.`,
  };
  const writers = [...writersOf(cx, declaration), ...(takesInjected ? injectorsOf(cx, declaration) : [])];
  return joinAll(
    writers.flatMap(({ fn, keysOf, taken = [] }) =>
      Array.from(frame.summaryFor(rootRequest(cx, fn))?.effects.values() ?? [], (effect) => {
        const keys = keysOf(effect);
        const shape = taken.reduce<Shape | undefined>((whole, key) => whole?.fields.get(key), effect.shape);
        if (!keys || !shape || keys.includes(DEEP)) return CLEAN;
        const nameAt = (length: number): string => [idOf(declaration), ...keys.slice(0, length)].join(".");
        return keys.reduceRight(
          (inner, key, index) => objectWith(frame, nameAt(index), [[key, inner]]),
          holdersOf(frame, shape, nameAt(keys.length), hop),
        );
      }),
    ),
  );
}

/** For a variable of another function or module, a field, or `this` as a whole. */
export function stockAt(frame: Frame, reference: Node): Value {
  const { cx } = frame;
  const { K } = cx;
  if (frame.setting.subject !== "holders" || !holderSpread(cx).nodes.has(reference)) return CLEAN;
  if (is(reference, K.ThisKeyword)) {
    const owner = findAncestor(reference, (node) => isClass(K, node));
    const fields =
      owner && isClass(K, owner) ? Array.from(owner.members).filter((member) => is(member, K.PropertyDeclaration)) : [];
    return objectWith(
      frame,
      `this ${idOf(reference)}`,
      fields.map((field) => [nameOf(K, field) ?? "*", stockOf(frame, field, true)]),
    );
  }
  // What one instance was given says nothing of another, so that counts only for a class's own code.
  const pattern = is(reference, K.BindingElement) ? reference.parent.parent : undefined;
  const object = isAccess(K, reference)
    ? reference.expression
    : is(pattern, K.VariableDeclaration)
      ? pattern.initializer
      : pattern;
  const takesInjected = !object || is(object, K.ThisKeyword);
  const kinds = [
    K.VariableDeclaration,
    K.BindingElement,
    K.Parameter,
    K.PropertyDeclaration,
    K.ClassDeclaration,
    K.ExportAssignment,
  ];
  const declarations = declarationsNamedBy(cx, reference).filter(({ kind }) => kinds.includes(kind));
  return joinAll(declarations.map((declaration) => stockOf(frame, declaration, takesInjected)));
}
