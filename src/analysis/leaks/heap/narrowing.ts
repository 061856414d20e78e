// What is left of a value once its texts, or the guesses in it, are ruled out.

import {
  isInput,
  mayBeObject,
  mayCarry,
  objectsWhere,
  valueWith,
  type HeapObject,
  type Taint,
  type Value,
} from "./values.js";

/** An input at which callers have had a string with the value, and nothing else that matters. */
function isOnlyString({ traits: { input } }: HeapObject): boolean {
  return !!input?.taint && !input.mayBeObject && !input.parts.size;
}

export function withoutStrings({ taints, objects }: Value): Value {
  return valueWith(
    taints.filter(mayBeObject),
    objects.filter((object) => !isOnlyString(object)),
  );
}

/** Whether it is a holder that only may be there, in a way that generic code would multiply. */
export function isGuess(taint: Taint): boolean {
  const { origin, doubt } = taint;
  return (
    !mayCarry(taint) &&
    ((!!doubt && doubt.reason !== "client") || (isInput(origin) && !origin.traits.input?.mayBeCertain))
  );
}

/** Drops the holders that only may be there. With `keepsText`, the value itself may still be such a text. */
export function withoutGuesses(value: Value, keepsText: boolean): Value {
  const isKept = (taint: Taint): boolean => !isGuess(taint) || (keepsText && !mayBeObject(taint));
  const rest = objectsWhere(value, ({ traits }) => !traits.doubtOf || !!traits.target);
  return value.taints.every(isKept) ? rest : valueWith(value.taints.filter(isKept), rest.objects);
}
