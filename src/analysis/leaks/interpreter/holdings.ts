// Carries out a model's `holds`, wherever the holder ends up, and `reveals`, which takes the value out again.
//
//   const query = db("users");
//   query.where({ token });
//   console.log(query.toQuery(), await query);    // the text has the token, and the rows do not

import type { Node } from "../../compiler/compiler.js";
import { STATEMENT, type Holding } from "../../models/model.js";
import { idOf, type Context } from "../../program/context.js";
import { is, isAccess, isCall, rewrap, unwrap } from "../../syntax/syntax.js";
import { EMITTED } from "../heap/keys.js";
import { changed, isInput, NOTHING, objectsValue, objectValue, type Value } from "../heap/values.js";
import type { Frame } from "./frame.js";
import { copyResult, hold, type BodilessCall, type Held } from "./results.js";
import { show } from "./showing.js";
import { store } from "./stores.js";

function literalStartOf({ K }: Context, text: Node): string {
  let node = unwrap(K, text);
  while (is(node, K.BinaryExpression) && node.operatorToken.kind === K.PlusToken) node = unwrap(K, node.left);
  if (is(node, K.TemplateExpression)) return node.head.text;
  return is(node, K.StringLiteral) || is(node, K.NoSubstitutionTemplateLiteral) ? node.text : "";
}

/** Whether a chain of method calls is run only for what it does to its receiver. */
function isDropped({ K }: Context, call: Node): boolean {
  let { parent } = rewrap(K, call);
  while (isAccess(K, parent) && isCall(K, parent.parent)) parent = parent.parent.parent;
  return is(parent, K.ExpressionStatement);
}

/** As a promise, it goes along a chain of methods and is gone once it is awaited. As `message`, a template shows it. */
function builderOf(frame: Frame, call: BodilessCall, held: Value): Value {
  if (isDropped(frame.cx, call.node)) store(frame, objectsValue(call.receiver.objects), STATEMENT, held, call.site);
  const builder = frame.object("made", `builder ${idOf(call.node)}`, { isPromise: true });
  frame.heap.addToCell(builder, "message", held);
  return objectValue(builder);
}

export function runHolding(frame: Frame, holding: Holding, home: string, from: Value, call: BodilessCall): Held {
  const { emitted, as, unlessStartsWith } = holding;
  const [first] = call.written ?? [];
  if (first && unlessStartsWith?.test(literalStartOf(frame.cx, first))) return { result: NOTHING, error: NOTHING };
  // An emitter keeps the arguments of each event under a key of its own, where listeners find them.
  const events = emitted?.map((path) => `${EMITTED}error.0.${path}`);
  const paths = as === "builder" ? [""] : events && [...(holding.result ?? []), ...events];
  const held = hold(frame, paths ? { ...holding, result: paths } : holding, home, from, call);
  if (!as || held.result === NOTHING) return held;
  if (as === "builder") return { ...held, result: builderOf(frame, call, held.result) };
  for (const [key, value] of held.result.objects.flatMap((holder) => frame.heap.cellsOf(holder)))
    store(frame, objectsValue(call.receiver.objects), key, value, call.site);
  return { ...held, result: NOTHING };
}

/** What this function's own argument put into a holder comes out as what it was, which may be a carrier. */
export function reveal(frame: Frame, call: BodilessCall, holder: Value): Value {
  const taints = show(frame, holder, "use", call.site);
  const given = taints.filter(({ origin }) => isInput(origin));
  const others = taints.filter(({ origin }) => !isInput(origin));
  return copyResult(frame, call, [...changed(given, { isHeld: false }), ...others]);
}
