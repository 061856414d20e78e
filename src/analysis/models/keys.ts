import type { Behaviour, Source } from "./model.js";

/** A key object prints nothing of the key, but can export it. */
export const makesKey = (...from: Source[]): Behaviour => ({ holds: [{ from, result: [], hiddenAt: "" }] });
