/*! secretally */

import type { Numeral, Reified } from "../numerals/numeral.js";

/** The value of the literal type `N`. The transformer replaces the call with that literal. */
export function reify<N extends Numeral>(value?: Reified<N>): N {
  if (value === undefined) {
    throw new TypeError(
      "The numeral is missing. Pass it as a value, as in reify(3), or build with tspc and the secretally/transformer plugin.",
    );
  }
  return value;
}
