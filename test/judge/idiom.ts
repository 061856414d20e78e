// The notation of idioms. One takes a value and passes it on:
//
//   const $pair = (left: $Value, right: $Value) => ({ left, right });    helpers, if it has any
//   ---
//   const $out = $pair($in, $plain).«left¦right»;                        the body
//
// `«a¦b»` reads `a` in the leaking form and `b` in the near miss. `$Value` is the type of `$in` and `$out`, and `$plain`
// is a harmless value of that type. Any other `$name` is made unique. An idiom without `$in` gets the value itself, so
// it starts a program. One without `$out` prints it, and ends the program.
//
// A near miss must be harmless by the documented rules, and not only when it runs. So it does not rest on the order of
// writes to a shared place, on which implementation of an interface runs, or on a field of a merged object. Unless an
// idiom's traits say so, neither form leaves the value in an outer place, a timer, a listener or a pending promise.

export type Trait =
  /** It copies or converts the value, so it takes only a string: one line of any ASCII text. */
  | "text"
  /** Its helpers keep the value. A harmless scope therefore declares them inside itself. */
  | "keeps"
  /** It keeps the value in a place that no function can declare, so no scope that has it is harmless. */
  | "global";

export interface Idiom {
  readonly name: string;
  readonly traits: readonly Trait[];
  readonly helpers: string;
  readonly body: string;
  readonly starts: boolean;
  readonly prints: boolean;
}

function unindent(code: string): string {
  const margin = /^ *(?=\S)/m.exec(code)?.[0] ?? "";
  return code.replaceAll(`\n${margin}`, "\n").trim();
}

export function idioms(traits: readonly Trait[], codeByName: Record<string, string>): Idiom[] {
  return Object.entries(codeByName).map(([name, code]) => {
    if (!code.includes("¦")) throw new Error(`The idiom "${name}" has no near miss.`);
    const [body = "", helpers = ""] = unindent(code).split("\n---\n").reverse();
    return { name, traits, helpers, body, starts: !/\$in\b/.test(body), prints: !/\$out\b/.test(body) };
  });
}
